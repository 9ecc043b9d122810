"""Tables as people save them read as the clean ones do, or are refused with the cause."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from hypothesis import given, settings
from hypothesis import strategies as st

from preystock.errors import InputError
from preystock.tables import find_table, read_table, sheets, write_table

ROWS = [
    ["tow", "year", "season", "stratum", "vessel", "bottom_temp_c"],
    ["é1", 1984, "spring", 1010, "AL", 5.5],
    ["é2", 1984, "autumn", 3020, "DE", None],
]
CLEAN = "".join(",".join("" if c is None else str(c) for c in row) + "\n" for row in ROWS)
SEMICOLONS = CLEAN.replace(",", ";").replace("5.5", "5,5")
FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows code page and line ends": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "semicolons and decimal commas": SEMICOLONS,
    "Excel's separator line": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": CLEAN.replace("5.5", '"5,5"'),
    "headings": CLEAN.replace("tow,year", " TOW , Year").replace("_temp_c", " temp (°C)"),
    "column order": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.split()),
    "stray spaces": CLEAN.replace(",", " , "),
    "title and blank rows": "Survey, 1984\n\n" + CLEAN.replace("\né2", "\n,,,,,\n\né2") + "\n\n",
    "R's row names": "".join(f'"{n or ""}",{line}\n' for n, line in enumerate(CLEAN.split())),
    "seasons": CLEAN.replace("autumn", "Fall").replace("spring", "SPRING"),
    "strata": CLEAN.replace("1010", "01010").replace("3020", "3020.0"),
    "stratum with a thousands mark": CLEAN.replace("1010", '"1,010"'),
    "NA": CLEAN.replace("DE,", "DE,NA"),
    "-999": CLEAN.replace("DE,", "DE,-999"),
}


def read(tmp_path, content, name):
    path = tmp_path / f"{name}.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path, name)


def assert_is_the_tows(tows):
    assert tows[ROWS[0][:5]].to_numpy().tolist() == [
        ["é1", 1984, "spring", "1010", "AL"],
        ["é2", 1984, "autumn", "3020", "DE"],
    ]
    np.testing.assert_array_equal(tows["bottom_temp_c"], [5.5, np.nan])
    assert tows["year"].dtype == "int64"


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_text_forms(tmp_path, content):
    assert_is_the_tows(read(tmp_path, content, "tows"))


def test_a_workbook_with_notes_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    page = book.create_sheet("data")
    for row in (["Tows"], [], *ROWS):
        page.append(row)
    book.save(tmp_path / "Tows.XLSX")
    assert_is_the_tows(read_table(find_table(tmp_path, "tows"), "tows"))

    book.copy_worksheet(page)
    book.save(tmp_path / "Tows.XLSX")
    with pytest.raises(InputError, match="sheets 'data' and 'data Copy' could each be the table"):
        read_table(tmp_path / "Tows.XLSX", "tows")


def test_an_r_file_with_factors(tmp_path):
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).astype({"tow": object, "vessel": object})
    frame["season"] = pd.Categorical(frame["season"], pd.Index(["autumn", "spring"], dtype=object))
    rdata.write_rds(tmp_path / "tows.rds", frame)
    assert_is_the_tows(read_table(tmp_path / "tows.rds", "tows"))


@pytest.mark.parametrize("ages", ["1,2,3+", "Age 1,Age 2,Age 3 plus", "X1,X2,X3."])
def test_ages_across_equal_ages_down(tmp_path, ages):
    wide = read(tmp_path, f"stock,year,{ages},total\nSprat,2001,5,0,1.5,6.5\n", "catch_at_age")
    assert wide.iloc[:, :4].to_numpy().tolist() == [
        ["sprat", 2001, 1, 5],
        ["sprat", 2001, 2, 0],
        ["sprat", 2001, 3, 1.5],
    ]


def test_biology_across_names_the_quantity_of_each_row(tmp_path):
    rows = ["catch_weight_kg,0.2,0.4", "Stock weight (kg),0.1,0.3", "maturity,0,1"]
    content = "stock,year,quantity,1,2\n" + "".join(f"sprat,2001,{row}\n" for row in rows)
    biology = read(tmp_path, content, "biology")
    columns = ["age", "catch_weight_kg", "stock_weight_kg", "maturity"]
    assert biology[columns].to_numpy().tolist() == [[1, 0.2, 0.1, 0], [2, 0.4, 0.3, 1]]


CATCH = "stock,year,catch_t\n"
REFUSALS = [
    ("catch", CATCH + 'a,2001,"1,234"\n', "row 2, column catch_t.*decimals or thousands"),
    ("catch", "stock;year;catch_t\na;2001;1.234\n", "row 2.*decimals or thousands"),
    ("catch", CATCH + "a,2001,1,5\n", "row 2: it has 4 cells under 3 headings"),
    ("catch", "Title\n\n" + CATCH + "a,2001,5\n\na,2002,x\n", "row 6, column catch_t: found 'x'"),
    ("catch", CATCH + "a,2001,-999\n", "row 2, column catch_t: the value is missing"),
    ("catch", CATCH + "a,2001,inf\n", "'inf', which is not a number"),
    ("catch", CATCH + "a,2001.5,3\n", "not a whole number"),
    ("catch", CATCH + 'a,2001,"5\n', "row 2: a quotation mark is not closed"),
    ("catch", CATCH + "a,2001,5\na,20", "row 3: the file ends in the middle of this row"),
    ("catch", "stock,year,Year,catch_t\n", "more than one column is headed year"),
    ("catch", "stock,year,catch_kt\na,2001,5\n", r"no catch_t column \(tonnes\).*'catch_kt'"),
    ("catch", CATCH, "headings but no rows"),
    ("catch", "", "no header row"),
    ("catch", b"\x00\x01\x02" + bytes(range(256)), "not a text file"),
    ("strata", "stratum,area_km2\n1,5\n2,6\nTotal,11\n", "row 4: it looks like a row of totals"),
    ("strata", "stratum,area_km2\n1,0\n", "row 2, column area_km2: .* must be above 0"),
    ("tows", CLEAN.replace("é1", "1.97E+11"), "a spreadsheet has rounded"),
    ("tows", CLEAN.replace("spring", "spring?"), "must be a season's name"),
    ("catch_at_age", "stock,year,1,2 and older\na,2001,5,6\n", "2_and_older may be an age"),
    ("catch_at_age", "stock,year,1,age 1\na,2001,5,6\n", "more than one column is for age 1"),
    ("biology", "stock,year,1,2\na,2001,5,6\n", "it needs a quantity column"),
]


@pytest.mark.parametrize(("name", "content", "message"), REFUSALS, ids=[r[2] for r in REFUSALS])
def test_refusals_name_the_cause(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}.csv.*{message}"):
        read(tmp_path, content, name)


@pytest.mark.parametrize(("suffix", "cause"), [("xlsx", "Excel workbook"), ("rds", "R file")])
def test_a_damaged_file_is_refused(tmp_path, suffix, cause):
    (tmp_path / f"catch.{suffix}").write_bytes(b"\x1f\x8b broken")
    with pytest.raises(InputError, match=f"is not a readable {cause}"):
        read_table(tmp_path / f"catch.{suffix}", "catch")


@pytest.mark.parametrize(
    ("suffix", "limit"), [("csv", sheets.MAX_TEXT_BYTES), ("rds", sheets.MAX_R_BYTES)]
)
def test_a_file_over_the_limit_is_refused_unread(tmp_path, suffix, limit):
    with (tmp_path / f"catch.{suffix}").open("wb") as file:
        file.truncate(limit + 1)
    with pytest.raises(InputError, match=f"over the limit of {limit:,}"):
        read_table(tmp_path / f"catch.{suffix}", "catch")


def test_two_files_for_one_table_are_refused(tmp_path):
    (tmp_path / "survey_catch.csv").touch()
    (tmp_path / "Survey Catch.xlsx").touch()
    with pytest.raises(InputError, match="could each be the survey_catch table"):
        find_table(tmp_path, "survey_catch")


NAMES = st.sampled_from(["=1+1", "<b>x</b>", "a b; c", 'say "x", y', "-x", "@é", "'=1"])


@settings(derandomize=True, deadline=None, max_examples=10)
@given(region=NAMES, area=st.floats(1e-6, 1e6))
def test_what_is_written_reads_back(tmp_path_factory, region, area):
    path = tmp_path_factory.mktemp("written") / "strata.csv"
    write_table(pd.DataFrame({"stratum": [1], "area_km2": area, "region": region}), path, "strata")
    strata = read_table(path, "strata")
    assert strata["region"][0] == region.removeprefix("'")
    assert strata["area_km2"][0] == pytest.approx(area, rel=1e-9)
    assert not pd.read_csv(path)["region"][0].startswith(("=", "-", "@"))


def test_an_invalid_table_is_not_written(tmp_path):
    rows = pd.DataFrame({"stock": "sprat", "year": [2001], "catch_t": -1})
    with pytest.raises(InputError, match="row 2, column catch_t"):
        write_table(rows, tmp_path / "catch.csv", "catch")
    assert not list(tmp_path.iterdir())
