"""From an xlsx workbook to rows of texts.

Only filled cells are held, and each is converted alone. calamine is faster, but lays out a sheet's
whole rectangle and can abort the process on one odd cell, which no caller can catch.
"""

import posixpath
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache, partial

from sir_core.data.reader import cells
from sir_core.data.reader.archive import Archive, Element, refusing_damage
from sir_core.data.reader.grids import NOT_A_TABLE, Grid, Sheet
from sir_core.data.reader.limits import Allowance
from sir_core.errors import InputError

_BOOK = "xl/workbook.xml"
_WIDEST_GAP = 10
_FAR = 100
_LAST_COLUMN = 16_384

Row = tuple[int, tuple[int, ...], list[str]]
"""A row's number, the columns of its filled cells from 1, and their texts."""


def sheets(data: bytes, allowance: Allowance) -> dict[str, Sheet]:
    """The sheets in the workbook's order. None is unpacked until it is loaded."""
    with refusing_damage():
        archive = Archive(data, allowance)
        if _BOOK not in archive:
            raise InputError("file", NOT_A_TABLE)
        return _Workbook(archive, allowance).sheets


class _Workbook:
    def __init__(self, archive: Archive, allowance: Allowance) -> None:
        self._archive, self._allowance, self._from_1904 = archive, allowance, False
        # A long table gives each date many times.
        self._time = lru_cache(maxsize=4096)(cells.from_time)
        self.sheets: dict[str, Sheet] = {}
        for parent, name, attributes, _ in archive.elements(_BOOK):
            if (parent, name) == ("workbook", "workbookPr"):
                self._from_1904 = attributes.get("date1904") in ("1", "true")
            elif (parent, name) == ("sheets", "sheet"):
                link = next((text for key, text in attributes.items() if key.endswith(":id")), "")
                self.sheets[cells.from_text(attributes["name"])] = Sheet(
                    partial(self._grid, link), attributes.get("state", "visible") != "visible"
                )

    @cached_property
    def _parts(self) -> dict[str, str]:
        """The name of each part, by its link's id and by its type."""
        return {
            key: posixpath.normpath(posixpath.join("xl", attributes["Target"]))
            for _, name, attributes, _ in self._archive.elements("xl/_rels/workbook.xml.rels")
            if name == "Relationship"
            for key in (attributes["Id"], attributes.get("Type", "").rpartition("/")[2])
        }

    def _optional(self, kind: str) -> Iterator[Element]:
        part = self._parts.get(kind, f"xl/{kind}.xml")
        return self._archive.elements(part) if part in self._archive else iter(())

    @cached_property
    def _strings(self) -> list[str]:
        strings, runs = [], []
        for parent, name, _, text in self._optional("sharedStrings"):
            # rPh holds a guide to pronunciation, which is not part of the text.
            if name == "t" and parent != "rPh":
                runs.append(text)
            elif name == "si":
                strings.append(cells.from_text("".join(runs)))
                runs.clear()
        return strings

    @cached_property
    def _styles(self) -> dict[str, str]:
        """The kind of each style that shows numbers as times."""
        formats, used = dict(cells.BUILT_IN_FORMATS), []
        for parent, name, attributes, _ in self._optional("styles"):
            number = attributes.get("numFmtId", "")
            if (parent, name) == ("numFmts", "numFmt"):
                formats[number] = cells.format_kind(attributes.get("formatCode", ""))
            elif (parent, name) == ("cellXfs", "xf"):
                used.append(number)
        return {str(style): kind for style, one in enumerate(used) if (kind := formats.get(one))}

    def _text(self, stored: str, attributes: dict[str, str]) -> str:
        match attributes.get("t", "n"):
            case "n":
                kind = self._styles.get(attributes.get("s", "0"), "")
                if not kind:
                    return cells.from_number(stored)
                return self._time(stored, kind, from_1904=self._from_1904)
            case "s":
                try:
                    return self._strings[int(stored)]
                except (IndexError, ValueError):
                    return "a damaged cell"
            case "b":
                return str(stored.strip() not in ("0", "false"))
            case "d":
                return cells.from_text(stored).partition("T")[0]
            case "e":
                return ""
        return cells.from_text(stored)

    def _rows(self, part: str) -> Iterator[Row]:
        """The rows that hold something. A row or cell with no address follows the one before."""
        line, column, filled = 0, 0, dict[int, str]()
        runs: list[str] = []
        # Most rows fill the same columns, and can share one record of them.
        shared: dict[tuple[int, ...], tuple[int, ...]] = {}
        column_of = cache(_column_number)
        for parent, name, attributes, text in self._archive.elements(part):
            if name == "c":
                column = column_of(attributes.get("r", "").rstrip("0123456789")) or column + 1
                if runs and (value := self._text("".join(runs), attributes)):
                    filled[column] = value
                    if column > _LAST_COLUMN:
                        self._allowance.check("columns", column)
                runs.clear()
            elif name == "v" or (name == "t" and parent != "rPh"):
                if text:
                    runs.append(text)
            elif name == "row" and parent == "sheetData":
                line, column = int(attributes.get("r", line + 1)), 0
                if filled:
                    columns = tuple(filled)
                    yield line, shared.setdefault(columns, columns), list(filled.values())
                    filled.clear()

    def _grid(self, link: str) -> Grid:
        rows = []
        with refusing_damage():
            # Read these first, so that damage in them is not put down to one cell.
            _ = self._strings, self._styles
            for row in self._rows(self._parts[link]):
                rows.append(row)
                self._allowance.use("rows", 1)
                # One long text can be shared by every cell.
                self._allowance.use("characters", sum(map(len, row[2])))
        return _laid_out(rows, self._allowance)


def _column_number(letters: str) -> int:
    """1 for A and 27 for AA, or 0 for anything that names no column."""
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        return 0
    return sum((ord(one) - 64) * 26**power for power, one in enumerate(letters.upper()[::-1]))


def _laid_out(rows: list[Row], allowance: Allowance) -> Grid:
    """Rows of equal width, with wide runs of empty columns closed up and far strays left out."""
    filled = Counter(column for _, columns, _ in rows for column in columns)
    places: dict[int, int] = {}
    before = width = 0
    for column in sorted(filled):
        gap = column - before
        if not (places and gap > _FAR and filled[column] == 1):
            width += gap if gap <= _WIDEST_GAP else 1
            places[column], before = width - 1, column
    allowance.check("columns", width)
    allowance.use("cells", width * len(rows))
    strays = len(filled) - len(places)
    note = f"Lone cells far to the right of the table were left out: {strays:,}."
    grid = Grid([], [], "", (note,) if strays else ())
    rows.sort(key=lambda row: row[0])
    for line, columns, texts in rows:
        laid = [""] * width
        for column, text in zip(columns, texts, strict=True):
            if column in places:
                laid[places[column]] = text
        texts.clear()
        if any(laid):
            grid.rows.append(laid)
            grid.lines.append(line)
    return grid
