"""From bytes to rows of texts: encodings, delimiters and workbooks."""

import codecs
import csv
import datetime as dt
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import charset_normalizer
from python_calamine import CalamineError, CalamineWorkbook

from sir_core.data.reader.hints import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    check_size,
)
from sir_core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = [
    "cp1251",
    "koi8_r",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
]
_NOT_A_TABLE = "file must be CSV, TSV or xlsx, got something else. Save it as one of those."


class Grid(NamedTuple):
    """The rows that are not empty, and the line or row number of each."""

    rows: list[list[str]]
    lines: list[int]
    delimiter: str
    """Empty for a workbook."""
    notes: tuple[str, ...] = ()


def sheets(source: bytes | str | PathLike[str]) -> dict[str, Callable[[], Grid]]:
    """How to load each sheet. A text file has one, with no name."""
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    else:
        check_size("bytes", Path(source).stat().st_size, MAX_BYTES)
        data = Path(source).read_bytes()
    check_size("bytes", len(data), MAX_BYTES)
    if not data.startswith(b"PK\x03\x04"):
        return {"": partial(_text_grid, data)}
    try:
        _check_workbook(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except (zipfile.BadZipFile, zlib.error, CalamineError, EOFError, RuntimeError, OSError):
        raise InputError("file", "file must be a whole xlsx workbook, got a damaged one.") from None
    return {name: partial(_sheet_grid, book, name) for name in book.sheet_names}


def _check_workbook(data: bytes) -> None:
    """A small file can unpack to a huge one, or put one cell a million rows away."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        check_size("bytes unpacked", sum(part.file_size for part in parts), MAX_UNPACKED_BYTES)
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("file", _NOT_A_TABLE)
        cells = 0
        for part in parts:
            # Only cells that hold something count: formatting often runs to the end of a sheet.
            places = re.finditer(
                rb"""\br=["']([A-Za-z]{1,3})(\d{1,9})["'][^<>/]*>""", archive.read(part)
            )
            rows, letters = 0, set()
            for place in places:
                rows = max(rows, int(place[2]))
                letters.add(place[1].upper())
            last = max(letters, key=lambda name: (len(name), name), default=b"")
            columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last)))
            cells += rows * columns
            check_size("rows", rows, MAX_ROWS)
            check_size("columns", columns, MAX_COLUMNS)
            check_size("cells", cells, MAX_CELLS)


def _sheet_grid(book: CalamineWorkbook, name: str) -> Grid:
    try:
        cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except CalamineError:
        raise InputError("file", "file must be a whole xlsx workbook, got a damaged one.") from None
    numbered = [(line, [_cell_text(cell) for cell in row]) for line, row in enumerate(cells, 1)]
    kept = [(line, row) for line, row in numbered if any(row)]
    return Grid([row for _, row in kept], [line for line, _ in kept], "")


def _cell_text(cell: object) -> str:
    """A typed cell as a text that cannot be misread."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15e}"
    return cell.strftime("%Y-%m-%d") if isinstance(cell, dt.date) else str(cell).strip()


def _decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    head = data[:2000]
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding:
        return data.decode(encoding, errors="replace"), ()
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError:
        pass
    # Accents stand alone among plain letters. Other scripts come in runs.
    sample = data[:50_000]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    guess = None
    mostly_foreign = sum(map(len, runs)) > len(re.findall(rb"[A-Za-z]", sample)) / 2
    if mostly_foreign or sum(len(run) > 2 for run in runs) > len(runs) / 3:
        guess = charset_normalizer.from_bytes(
            sample.rpartition(b"\n")[0] or sample, cp_isolation=_OTHER_SCRIPTS
        ).best()
    encoding = guess.encoding if guess else "cp1252"
    note = (
        f"The file is not UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8."
    )
    return data.decode(encoding, errors="replace"), (note,)


def _delimiter(lines: Sequence[str]) -> str:
    """The one that gives the most lines the same width. A comma may be decimal, so it is last."""

    def agreement(delimiter: str) -> int:
        widths = Counter(
            len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        )
        return max((count for width, count in widths.items() if width > 1), default=0)

    scores = {delimiter: agreement(delimiter) for delimiter in "\t;|,"}
    best = max(scores.values())
    if best < 2 and agreement(" ") > len(lines) / 2:
        return " "
    return (
        next(delimiter for delimiter, score in scores.items() if score >= 0.8 * best)
        if best
        else ","
    )


def _text_grid(data: bytes) -> Grid:
    text, notes = _decode(data)
    text = re.sub("\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text or text.lstrip().startswith(("%PDF", "<!", "<html", "<?xml", "{", "[{")):
        raise InputError("file", _NOT_A_TABLE)
    check_size("rows", text.count("\n"), MAX_ROWS)
    stream = io.StringIO(text)
    declared = re.match(r'"?sep=(.)"?\n', text)
    rows: list[list[str]] = []
    lines = []
    try:
        head = [line[:20_000] for line in islice(stream, 200) if line.strip()]
        delimiter = declared[1] if declared and declared[1] != '"' else _delimiter(head)
        check_size("cells", text.count(delimiter), MAX_CELLS)
        stream.seek(0)
        reader, before = csv.reader(stream, delimiter=delimiter, skipinitialspace=True), 0
        for row in reader:
            if reader.line_num > before + 1:
                _check_quotes(row, delimiter, before + 1, len(rows[-1]) if rows else 0)
            before = reader.line_num
            if any(row):
                rows.append(row)
                lines.append(before)
    except csv.Error as error:
        raise InputError(
            "file", f"file must be a table, got one with a quote left open: {error}."
        ) from None
    check_size("columns", max(map(len, rows), default=0), MAX_COLUMNS)
    return Grid(rows, lines, delimiter, notes)


def _check_quotes(row: list[str], delimiter: str, line: int, width: int) -> None:
    """A quote that is never closed would swallow the rows after it."""
    swallowed = [part for cell in row for part in cell.split("\n")[1:]]
    if width > 1 and any(
        part.count(delimiter) == width - 1 and re.search(r"\d", part) for part in swallowed
    ):
        raise InputError("file", f"file must close each quote, got one left open on line {line}.")
