// What Dash needs before it starts: the component of layouts/elements.py.
window.sir_lab = {
  /** @param {{tag: string, id?: string, attributes: object, children?: unknown}} props */
  Element: ({ tag, id, attributes, children }) =>
    window.React.createElement(tag, { id, ...attributes }, children),
};
