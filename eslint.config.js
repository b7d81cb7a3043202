import js from "@eslint/js";
import globals from "globals";
import { tooNew } from "./scripts/lint-scripts.js";

export default [
  { ignores: ["assets/vendor", "assets/*.min.*", "tests", ".venv"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, Plotly: "readonly" } },
    rules: { eqeqeq: "error", "no-eval": "error", "no-var": "error", "prefer-const": "error" },
  },
  { files: ["assets/**/*.js"], rules: tooNew },
  { files: ["scripts/*.js"], languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ["assets/js/compat/browser-check.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script" },
    rules: { "no-var": "off" },
  },
];
