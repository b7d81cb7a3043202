// What Dash needs before it starts: the component of layouts/page/elements.py.
window.sir_lab = {
  /** @param {{tag: string, id?: string, attributes: object, children?: unknown, data?: unknown}} props */
  Element({ tag, id, attributes, children, data }) {
    window.React.useEffect(() => {
      if (data) document.dispatchEvent(new CustomEvent(`lab:${id}`, { detail: data }));
    }, [id, data]);
    return window.React.createElement(tag, { id, ...attributes }, children);
  },
};
