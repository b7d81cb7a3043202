// Shows that the two compatibility lints can fail. It is part of `npm run lint`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import { oldest } from "./floor.js";
import { data } from "./support.js";

test("each script that is too new is refused", async () => {
  const eslint = new ESLint();
  for (const code of [
    "Object.groupBy([], String);",
    "Promise.withResolvers();",
    "AbortSignal.any([]);",
    "new CompressionStream('gzip');",
    "requestIdleCallback(String);",
    "document.body.showPicker();",
    "document.querySelector('a:has(b)');",
    "new Map().keys().map(String);",
    "'a'.split(/(?<=a)/);",
  ]) {
    const [{ messages }] = await eslint.lintText(code, { filePath: "assets/js/new/sample.js" });
    assert.match(messages[0]?.message ?? code, /missing from/);
  }
});

test("each style that is too new is refused", (context) => {
  const samples = {
    ":has": "a:has(b) { color: red }",
    "color-mix()": "b { color: color-mix(in srgb, var(--ink), red) }",
    "@container": "@container other (width > 1px) { a { color: red } }",
    "overflow: clip": "i { overflow: clip }",
    "field-sizing": "input { field-sizing: content }",
    dvh: "p { height: calc(100dvh - var(--bar)) }",
  };
  const folder = mkdtempSync(join(tmpdir(), "sir-lab-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const sheet = join(folder, "sample.css");
  writeFileSync(sheet, Object.values(samples).join("\n"));
  const { status, stderr } = spawnSync(process.execPath, ["scripts/lint-styles.js", sheet]);
  assert.equal(status, 1);
  for (const name of Object.keys(samples)) assert.ok(stderr.includes(`${name} is missing`), name);
});

test("the notice appears below the floor, and only there", () => {
  const source = readFileSync("assets/js/compat/browser-check.js", "utf8");
  const landmarks = JSON.parse(source.match(/LANDMARKS = (\[.*?\])/s)[1]);
  for (const [browser, version] of Object.entries(oldest)) {
    const arrivals = landmarks.map((landmark) => {
      const feature = landmark.split(".").reduce((owner, name) => owner[name], data.api);
      const [support] = [feature.__compat.support[browser.replace("ios_saf", "safari_ios")]].flat();
      return Number(support.version_added);
    });
    assert.equal(Math.max(...arrivals), Number(version), browser);
  }
});
