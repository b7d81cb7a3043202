// The colours of the style sheet, as Plotly needs them.

const darkSystem = matchMedia("(prefers-color-scheme: dark)");

/** @type {Record<string, string>} */
const resolved = {};

/**
 * @param {"light" | "dark"} scheme
 * @returns {import("./figure.js").Palette}
 */
export const paletteFor = (scheme) => (name) => {
  if (!resolved[scheme + name]) {
    const probe = document.body.appendChild(document.createElement("span"));
    probe.dataset.theme = scheme;
    probe.style.color = `var(--${name})`;
    resolved[scheme + name] = getComputedStyle(probe).color;
    probe.remove();
  }
  return resolved[scheme + name];
};

export function isDark() {
  const chosen = document.documentElement.dataset.theme;
  return chosen === "dark" || (chosen !== "light" && darkSystem.matches);
}

export const currentPalette = () => paletteFor(isDark() ? "dark" : "light");

/** @param {() => void} listener */
export const onSystemTheme = (listener) => darkSystem.addEventListener("change", listener);
