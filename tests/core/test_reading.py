"""Files of counts as agencies publish them and as people save them."""

import datetime as dt
import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sir_core import InputError
from sir_core.data import read_counts
from tests.support.outside import shared

DAYS = [dt.date(2020, 3, day) for day in (11, 12, 13, 15)]
COUNTS = [7, 950, 1234, 21050]
PLAIN = "date,cases\n" + "".join(
    f"{day},{count}\n" for day, count in zip(DAYS, COUNTS, strict=True)
)
AGENCIES = ["jhu", "ecdc", "spain", "italy", "germany", "cdc", "uk"]


def table(header, date, count="{}", delimiter=",", swap=("", "")):
    rows = [
        (date(day) if callable(date) else day.strftime(date), count.format(value).replace(*swap))
        for day, value in zip(DAYS, COUNTS, strict=True)
    ]
    return "\n".join(delimiter.join(row) for row in (header, *rows)) + "\n"


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("agency", AGENCIES)
def test_agency_files_give_the_expected_readings(agency):
    files = json.loads(shared("case-files/expected.json").read_text(encoding="utf-8"))["files"]
    ((name, file),) = [item for item in files.items() if item[0].startswith(agency)]
    for wanted in file["readings"]:
        where = wanted["select"] if isinstance(wanted["select"], dict) else None
        value = wanted["value_column"] if file["time_column"] else None
        for time, sheet in ((None, None), (file["time_column"], file.get("sheet"))):
            frame = read_counts(
                shared(f"case-files/{name}"), value=value, time=time, where=where, sheet=sheet
            )
            first, last = (
                wanted.get(f"{end}_week_starts", wanted[f"{end}_date"]) for end in ("first", "last")
            )
            if str(wanted["select"]).startswith("season"):
                frame = frame[frame["date"].between(first, last)]
            counts, dates = frame["count"], frame["date"].astype(str)
            assert (len(frame), dates.iloc[0], dates.iloc[-1]) == (wanted["points"], first, last)
            assert (counts.iloc[0], counts.iloc[-1], counts.max()) == (
                wanted["first_value"],
                wanted["last_value"],
                wanted["max"],
            )
            assert counts.sum() == wanted.get("sum", counts.sum())


@pytest.mark.parametrize(
    "source",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        "\r".join(["date,cases", *reversed(PLAIN.splitlines()[1:])]).encode(),
        (
            "Influenza, by day\nUpdated:,2020-04-01\n\n"
            + PLAIN
            + ",\nTotal,23241\n* provisional, see 2 below\n"
        ).encode(),
        (PLAIN + "2020-03-16,NA\n2020-03-17,\n").encode(),
        PLAIN.partition("\n")[2].encode(),
        ("sep=;\n" + table(("Datum", "Fälle"), "%d.%m.%Y", "{:,}", ";", (",", "."))).encode(
            "cp1252"
        ),
        table(("Дата", "Заболевшие за сутки"), "%d.%m.%y", "{:.1f}", ";", (".", ",")).encode(
            "cp1251"
        ),
        table(("Date", "Cases"), "%m/%d/%y", '"{:,}"').encode(),
        table(
            ("date", "cas"),
            lambda day: f"{day.day} mars 2020",
            "{:,}",
            ";",
            (",", "\N{NARROW NO-BREAK SPACE}"),
        ).encode(),
        table(("when", "n"), '"%A, %B %dth, %Y"').encode(),
        table(("Date", "n"), "%d-%b-%y", "{}*").encode(),
        table(("date", "n"), "%Y%m%d").encode(),
        table(("date", "n"), "%Y-%m-%dT18:00:00+01:00").encode(),
        table(("日付", "感染者数"), lambda day: f"2020年3月{day.day}日").encode("cp932"),
        table(("date", "n"), lambda day: str((day - dt.date(1899, 12, 30)).days)).encode(),
        table(("year,month,day", "n"), "%Y,%m,%d").encode(),
        b"Place,Lat,3/11/20,3/12/20,3/13/20,3/15/20\nA,1.5,3,900,1000,21000\nB,2.5,4,50,234,50\n",
        workbook(
            Cover=[["About"], ["Issued", dt.date(2020, 4, 1)]],
            Data=[["Flu"], [], ["Date", "Cases"], *zip(DAYS, COUNTS, strict=True)],
        ),
    ],
    ids=lambda source: source[:24].hex(),
)
def test_one_series_saved_in_many_ways_reads_the_same(source):
    frame = read_counts(source)
    assert frame.to_dict("list") == {
        "day": [0, 1, 2, 4],
        "count": COUNTS,
        "date": [dt.datetime(*day.timetuple()[:3]) for day in DAYS],
    }


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("year,week,n\n2020,52,1\n2020,53,2\n2021,1,3\n", "2020-12-21"),
        ("Year,Week,n\n2014,52,1\n2014,53,2\n2015,1,3\n", "2014-12-21"),
        ("yearweek,n\n202052,1\n202053,2\n202101,3\n", "2020-12-21"),
        ("period,n\n2019-W52,1\n2020-W01,2\n2020-W02,3\n", "2019-12-23"),
    ],
)
def test_weeks_run_on_across_the_new_year(text, first):
    frame = read_counts(text.encode())
    assert (frame["day"].tolist(), str(frame["date"][0].date())) == ([0, 7, 14], first)


def test_numbered_days_are_kept_and_rows_are_chosen_and_summed():
    text = b"day,area,age,ill\n2,NA,young,1\n2,NA,old,2\n2,ES,old,40\n1,NA,old,\n3,NA,old,-4\n"
    assert read_counts(text, where={"Area": "na"}).to_dict("list") == {
        "day": [2, 3],
        "count": [3, -4],
    }


def by_area(*areas):
    return "date,area,n\n" + "".join(
        f"2020-03-0{day},{name},{size * day}\n" for day in (1, 2, 3) for name, size in areas
    )


@pytest.mark.parametrize(
    ("text", "words", "remedy"),
    [
        (
            "date,n\n03/04/2020,1\n04/04/2020,2\n",
            "could be read in more than one way",
            {"dates": "day-first"},
        ),
        (
            "date,n\n20/03/13,1\n20/03/14,2\n20/03/15,2\n",
            "more than one way",
            {"dates": "year-first"},
        ),
        (
            "date;n\n2020-03-01;1.234\n2020-03-02;2.345\n",
            '"2.345" could be read with either',
            {"decimal": ","},
        ),
        (
            "date,cases,deaths\n2020-03-01,1,0\n2020-03-02,2,1\n",
            '"cases", "deaths" could each be',
            {"value": "deaths"},
        ),
        (
            by_area(("North", 10), ("South", 20), ("Spain", 30)),
            '"Spain" equals the sum',
            {"where": {"area": ["North", "South"]}},
        ),
        (
            by_area(("North", 1), ("Total", 5)),
            '"Total" is listed beside',
            {"where": {"area": "Total"}},
        ),
        (
            by_area(("nation", 9), ("region", 5)).replace("area", "areaType"),
            "at the levels",
            {"where": {"areaType": "nation"}},
        ),
        (
            "onset,report,n\n2020-03-01,2020-03-04,1\n2020-03-02,2020-03-09,2\n",
            "dates differ",
            {"time": "onset"},
        ),
        (PLAIN.replace("950", "<5"), 'got "<5" on line 3', None),
        (PLAIN.replace("03-12", "02-30"), 'got "2020-02-30" on line 3', None),
        (PLAIN.replace("1234", "1,234"), "got 3 on line 4", None),
        (PLAIN.replace("950", '"950'), "left open on line 3", None),
        (PLAIN + PLAIN, "the same on lines 2 and 7", None),
        (PLAIN + "date,deaths\n2020-03-11,1\n", "another at line 6", None),
        ("Land;KW 52;KW 1;KW 2\nBayern;1;2;3\n", "week numbers that start again", None),
        (PLAIN.replace("950", "1e308"), 'got "1e308" on line 3', None),
        ("", "got none", None),
        ("%PDF-1.4", "must be CSV, TSV or xlsx", None),
    ],
    ids=lambda value: str(value)[:25],
)
def test_what_is_ambiguous_or_broken_is_named_and_never_guessed(text, words, remedy):
    with pytest.raises(InputError) as caught:
        read_counts(text.encode())
    assert words in str(caught.value)
    if remedy:
        assert caught.value.field in remedy
        assert len(read_counts(text.encode(), **remedy)) > 1


def daily(header, *rows):
    """Each row on three days. `a` and `b` are parts, `t` their total, and `u` a little more."""
    lines = [
        row.format(d=f"2020-03-1{n}", w=9 + n, a=10 * n, b=21 * n * n, t=t, u=t + 9)
        for n, t in ((1, 31), (2, 104), (3, 219))
        for row in rows
    ]
    return "\n".join([header, *lines]).encode()


PART, BOTH = [10, 20, 30], [31, 104, 219]


@pytest.mark.parametrize(
    ("header", "rows", "counts"),
    [
        ("areaName,date,newCasesBySpecimenDate", "England,{d},{a}|Wales,{d},{b}", BOTH),
        ("IdLandkreis,Meldedatum,AnzahlFall", "1001,{d},{a}|1002,{d},{b}", BOTH),
        ("date,county,fips,cases", "{d},Kings,36047,{a}|{d},Unknown,,{b}", BOTH),
        ("date,province,country,n", "{d},,France,{b}|{d},Reunion,France,{a}", BOTH),
        ("年,月,日,感染者数", "2020,3,{w},{a}", PART),
        ("date,area,n", "{d},A,{a}|{d},B,{a}", [20, 40, 60]),
        ("date,area,n", "{d},A,{a}|{d},B,{a}|{d},C,{a}", [30, 60, 90]),
        ("date,area,n", "{d},Sum Valley,{a}|{d},World End,{b}", BOTH),
        ("date,level,n", "{d},primary,{a}|{d},secondary,{b}", BOTH),
        ("date,sex,n", "{d},F,{a}5|{d},M,{a}4|{d},unknown,2", [211, 411, 611]),
    ],
)
def test_parts_are_summed_and_codes_are_no_counts(header, rows, counts):
    assert read_counts(daily(header, *rows.split("|")))["count"].tolist() == counts


@pytest.mark.parametrize(
    ("header", "rows", "where", "counts"),
    [
        (
            "indicator,year_week,n",
            "cases,2020-{w},{a}|deaths,2020-{w},1",
            {"indicator": "cases"},
            PART,
        ),
        (
            "dep,sexe,jour,n",
            "01,0,{d},{t}|01,1,{d},{a}|01,2,{d},{b}|2A,0,{d},3|2A,1,{d},3",
            {"sexe": 0},
            [34, 107, 222],
        ),
        ("date,Land_id,n", "{d},00,{t}|{d},01,{a}|{d},02,{b}", {"Land_id": [1, 2]}, BOTH),
        (
            "continent,location,date,n",
            "Europe,Spain,{d},{a}|,Europe,{d},{u}",
            {"location": "Spain"},
            PART,
        ),
        (
            "estado,municipio,data,n",
            ",,{d},{u}|RO,,{d},{t}|RO,Cacoal,{d},{a}",
            {"municipio": "Cacoal"},
            PART,
        ),
        ("date,place_type,n", "{d},state,{u}|{d},city,{a}", {"place_type": "city"}, PART),
        ("日付,都道府県,n", "{d},全国,{u}|{d},東京都,{a}", {"都道府県": "東京都"}, PART),
    ],
)
def test_rows_that_cannot_be_summed_must_be_chosen(header, rows, where, counts):
    source = daily(header, *rows.split("|"))
    with pytest.raises(InputError, match=f'where must choose rows by "{next(iter(where))}"'):
        read_counts(source)
    assert read_counts(source, where=where)["count"].tolist() == counts


@pytest.mark.parametrize(
    ("text", "days", "first"),
    [
        ("Land;KW 10;KW 11;KW 12\nBayern;1;2;3\n", [70, 77, 84], None),
        ("Woche;n\nKW 10;1\nKW 11;2\nKW 12;3\n", [70, 77, 84], None),
        ("when,n\nDay 1,1\nDay 2,2\nDay 4,3\n", [1, 2, 4], None),
        ("Jahr;Woche;n\n2020;KW 10;1\n2020;KW 11;2\n2020;KW 12;3\n", [0, 7, 14], "2020-03-02"),
        ("year,week,n\n2020,W10,1\n2020,W11,2\n2020,W12,3\n", [0, 7, 14], "2020-03-02"),
        ("KW;n\n10/2020;1\n11/2020;2\n12/2020;3\n", [0, 7, 14], "2020-03-02"),
        ("year,month,n\n2020,March,1\n2020,April,2\n2020,May,3\n", [0, 31, 61], "2020-03-01"),
        ("area,43900,43901,43902\nA,1,2,3\n", [0, 1, 2], "2020-03-10"),
        ("area,20200229,20200301,20200302\nA,1,2,3\n", [0, 1, 2], "2020-02-29"),
    ],
)
def test_times_can_be_labels_or_bare_numbers(text, days, first):
    frame = read_counts(text.encode())
    assert (frame["day"].tolist(), frame["count"].tolist()) == (days, [1, 2, 3])
    assert (str(frame["date"][0].date()) if "date" in frame else None) == first


def test_a_sum_that_takes_in_unnamed_rows_says_so():
    frame = read_counts(daily("date,town,n", "{d},,{b}", "{d},Cacoal,{a}"))
    assert frame["count"].tolist() == BOTH
    assert "blank “town”" in frame.attrs["notes"][0]


def test_files_past_a_limit_are_refused():
    bomb, book, far = io.BytesIO(), openpyxl.Workbook(), io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(101 * 2**20))
    book.active["A1"] = book.active["ZZ900000"] = 1
    book.save(far)
    for source, words in (
        (b"1" * (20 * 2**20 + 1), "20,971,520 bytes"),
        (b"1\n" * 1_000_001, "1,000,000 rows"),
        (b"1," * 5000, "4,000 columns"),
        (bomb.getvalue(), "bytes unpacked"),
        (far.getvalue(), "8,000,000 cells"),
    ):
        with pytest.raises(InputError, match=words):
            read_counts(source)


@settings(max_examples=500)
@given(
    st.lists(
        st.sampled_from(
            [
                *PLAIN.replace(",", " , ").split(),
                ",",
                ";",
                "\n",
                "\n",
                '"',
                "week",
                "year",
                "1e999",
                "99/99/99",
                "2020-W60",
                "٣",
                "²",
                "\x00",
            ]
        ),
        max_size=25,
    )
)
def test_any_text_is_read_or_refused_by_name(parts):
    try:
        frame = read_counts("".join(parts).encode())
    except InputError as error:
        assert str(error).startswith(error.field)  # noqa: PT017 - either outcome is allowed.
    else:
        assert frame["day"].is_monotonic_increasing
        assert frame["count"].notna().all()
