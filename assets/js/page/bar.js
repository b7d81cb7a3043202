// On a phone the bar keeps to one row, and its buttons join those in the More menu.
import { all, on, one } from "./dom.js";

const narrow = matchMedia("(max-width: 47.99rem)");

export function fitBar() {
  const [lab, menu, opener] = [one("#lab"), one("#more"), one("#open-more")];
  const buttons = all(".actions > button").filter((button) => button !== opener);
  const arrange = () => {
    // The embedded view has no menu.
    const folded = narrow.matches && !lab.matches(".embedded");
    if (folded === menu.contains(buttons[0])) return;
    if (folded) menu.prepend(...buttons);
    else opener.before(...buttons);
  };
  on("click", "#more > button", (button) => {
    // Undo may be wanted several times over.
    const done = buttons.includes(button) && button.id !== "undo";
    if (done && menu.matches(":popover-open")) menu.hidePopover();
  });
  narrow.addEventListener("change", arrange);
  document.addEventListener("lab:mode", arrange);
}
