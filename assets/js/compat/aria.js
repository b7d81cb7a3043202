// `element.ariaPressed` and its kin, which Firefox ties to their attributes only from version 119.

/** The lint reads this list. */
export const REFLECTED = `role ariaAtomic ariaBusy ariaChecked ariaCurrent ariaDescription
  ariaDisabled ariaExpanded ariaHasPopup ariaHidden ariaInvalid ariaLabel ariaLive ariaPressed
  ariaSelected ariaValueMax ariaValueMin ariaValueNow ariaValueText`.split(/\s+/);

export function reflectAria() {
  for (const name of REFLECTED.filter((name) => !(name in Element.prototype))) {
    const attribute = name.replace("aria", "aria-").toLowerCase();
    Object.defineProperty(Element.prototype, name, {
      configurable: true,
      get() {
        return this.getAttribute(attribute);
      },
      set(value) {
        if (value === null || value === undefined) this.removeAttribute(attribute);
        else this.setAttribute(attribute, value);
      },
    });
  }
}
