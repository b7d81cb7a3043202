// The menu of presets. It names a preset, and its source, for as long as the scenario is that one.
import { config } from "../state/config.js";
import { one, setText } from "../page/dom.js";
import { scenarioQuery } from "../state/link.js";
import { DEFAULTS, motion, replace, state, subscribe } from "../state/state.js";

export function connectPresets() {
  const [menu, source] = [one("#preset"), one("#preset-source")];
  const names = new Map(
    Object.entries(config.presets).map(([name, { scenario }]) => [scenarioQuery(scenario), name]),
  );
  menu.addEventListener("change", () => {
    const preset = config.presets[menu.value];
    if (!preset) return;
    const { time_unit, window, portrait } = DEFAULTS;
    replace({ ...preset.scenario, scale: preset.scale, time_unit, window, portrait });
    source.scrollIntoView({ block: "nearest" });
  });
  subscribe(() => {
    if (motion && !menu.value) return;
    const name = names.get(scenarioQuery(state)) ?? "";
    if (menu.value !== name) menu.value = name;
    setText(source, config.presets[name]?.source ?? "");
  });
}
