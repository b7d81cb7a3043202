"""One small series, and workbooks to hold it, for the tests of the reader."""

import datetime as dt
import io
import zipfile

import openpyxl

DAYS = [dt.date(2020, 3, day) for day in (11, 12, 13, 15)]
COUNTS = [7, 950, 1234, 21050]
PLAIN = "date,cases\n" + "".join(
    f"{day},{count}\n" for day, count in zip(DAYS, COUNTS, strict=True)
)
ROWS = [["date", "cases"], *zip(DAYS, COUNTS, strict=True)]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(edit=None, /, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(file)
    return file.getvalue()


def with_cell(address, value, style="General"):
    """The series in a workbook, with one cell set."""

    def edit(book):
        cell = book["Data"][address]
        cell.value, cell.number_format = value, style

    return workbook(edit, Data=ROWS)


def unpacked(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(parts, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()
