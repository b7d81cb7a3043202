"""A Dash component for any HTML element.

Dash has no native `<input type="range">` or `<select>`, and those are what a hand, a keyboard and
a screen reader handle best. `assets/dash-bridge.js` draws this component.
"""

from collections.abc import Iterable
from html import escape
from typing import Any

from dash.development.base_component import Component

_INPUT_NAMES = {"value": "defaultValue", "checked": "defaultChecked"}


class Element(Component):
    """One element, with attributes in React's spelling. React leaves its value to the browser.

    `data` carries messages between the page's scripts and Dash callbacks.
    """

    _namespace = "sir_lab"
    _type = "Element"

    def __init__(self, **props: Any) -> None:
        self._prop_names = ["children", "id", "tag", "attributes", "data"]
        self._valid_wildcard_attributes = []
        self.available_properties = self._prop_names
        self.available_wildcard_properties = []
        super().__init__(**props)  # type: ignore[no-untyped-call]


Child = Component | str | None


def el(selector: str, *children: Child, **attributes: Any) -> Element:
    """Build an element: `el("p.note", "Hello", data_text="verdict")`. Text stays text."""
    tag, *classes = selector.split(".")
    renamed = _INPUT_NAMES if tag in ("input", "select", "textarea") else {"for_": "htmlFor"}
    named = {
        renamed.get(name, name.replace("_", "-")): value
        for name, value in attributes.items()
        if value is not None
    }
    if classes:
        named["className"] = " ".join(classes)
    props: dict[str, Any] = {"id": named.pop("id")} if "id" in named else {}
    present = [child for child in children if child is not None]
    if present:
        props["children"] = present
    return Element(tag=tag or "div", attributes=named, **props)


def slot(selector: str, name: str, **attributes: Any) -> Element:
    """An empty element that every frame fills with its text of this name."""
    return el(selector, data_text=name, **attributes)


def button(label: str, action: str, style: str = "", **attributes: Any) -> Element:
    """A button that runs the page's action of this name."""
    return el(f"button{style}", label, type="button", data_action=action, **attributes)


def table_markup(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """The inside of a table, as HTML. Text stays text."""
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in headings)
    cells = ("".join(f"<td>{escape(text)}</td>" for text in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    return f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"


def html_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> Element:
    """A long table as one component, since Dash is slow to draw thousands."""
    return el("table.numbers", dangerouslySetInnerHTML={"__html": table_markup(headings, rows)})


def channel(name: str) -> list[Element]:
    """The two ends of a conversation with a Dash callback: `name-ask` and `name-reply`."""
    return [el("span", id=f"{name}-{end}", hidden=True) for end in ("ask", "reply")]
