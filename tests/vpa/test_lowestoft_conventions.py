"""Files as SAM, FLR, Fortran programs and spreadsheets leave them, and the slips made in them."""

import numpy as np
import pytest

from preystock.errors import InputError
from preystock.formats.lowestoft import read_stock

CATCH = [[30, 20, 10], [31, 21, 11], [32, 22, 12]]
TRAWL = "Trawl\n2001 2003\n1 1 0.25 0.5\n1 2\n2 8 6\n2 10 4\n2 12 2\n"
ORDER = ["caton", "canum", "weca", "west", "natmor", "matprop", "fprop", "mprop"]


def data(code, body, layout=1):
    return f"Title\n1 {code}\n2001 2003\n1 3\n{layout}\n{body}\n"


FILES = {
    "canum.txt": data(2, "30 20 10\n31 21 11\n32 22 12"),
    "weca.txt": data(3, "0.2 0.4 0.6", 2),
    "west.txt": data(4, "0.1 0.3 0.5", 2),
    "natmor.txt": data(5, "0.25", 3),
    "matprop.txt": data(6, "0 0.5 1", 2),
    "fprop.txt": data(7, "0.1", 3),
    "mprop.txt": data(8, "0.2", 3),
    "fleet.txt": f"Title\n101\n{TRAWL}",
}


def index(names, *later):
    return "\n".join(["Index", "1", *(name and f"{name}.txt" for name in names), *later])


def edited(name, *changes):
    text = FILES[name]
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return {name: text}


def renamed(old, new):
    return {old: None, new: FILES[old]}


@pytest.fixture
def read(tmp_path):
    def with_changes(changes):
        for name, text in (FILES | changes).items():
            if text is not None:
                (tmp_path / name).write_text(text)
        return read_stock(tmp_path)

    return with_changes


# Each gives the clean stock, with a warning that holds the text, or with none.
SAME_STOCK = {
    "words on line 2": (edited("canum.txt", "1 2\n", "in thousands\n"), ""),
    "a lone 1 on line 2": (edited("canum.txt", "1 2\n", "1\n"), ""),
    "a blank line 2": (edited("canum.txt", "1 2\n", "\n") | edited("fleet.txt", "101", ""), ""),
    "words for the count of fleets": (edited("fleet.txt", "101", "our surveys"), ""),
    "a wrong count of fleets": (edited("fleet.txt", "101", "555"), "the file holds 1"),
    "comments": (edited("canum.txt", "10\n", "10 #2001\n# revised\n", "11\n", "11 2002\n"), ""),
    "commas": ({"canum.txt": FILES["canum.txt"].replace(" ", ",").replace("\n", ",,\n")}, ""),
    "semicolons": ({"west.txt": FILES["west.txt"].replace(" ", ";").replace(".", ",")}, ""),
    "wrapped rows": (edited("canum.txt", " 1", "\n1"), ""),
    "a DOS ending": ({"canum.txt": FILES["canum.txt"] + "\x1a"}, ""),
    "a column of years": (
        {"canum.txt": data(2, "2001 30 20 10\n2002 31 21 11\n2003 32 22 12")},
        "starts with its year",
    ),
    "years before the effort": (
        edited("fleet.txt", "2 8", "2001 2 8", "2 10", "2002 2 10", "2 12", "2003 2 12"),
        "starts with its year",
    ),
    "a surplus column": (edited("canum.txt", "11\n", "11 5\n"), "line 7: the row has 4 values"),
    "surplus rows": ({"west.txt": FILES["west.txt"] + "1 2 3\n"}, "line 7 and after are ignored"),
    "ages for one number": (edited("natmor.txt", "0.25", "0.25 0.2 0.1"), "the last are ignored"),
    "an index of biomass": (
        edited(
            "fleet.txt", "101", "102", "12 2\n", "12 2\nEggs\n2001 2002\n1 1 0 0\n-1 -1\n1 5\n1 6"
        ),
        "fleet 2, Eggs, has no ages",
    ),
    "maturity by another word": (renamed("matprop.txt", "ogive_2003.txt"), ""),
    "maturity by its code": (renamed("matprop.txt", "ripe.txt"), "is read as maturity"),
    "tuning by its content": (renamed("fleet.txt", "cpue.txt"), "is read as the tuning fleets"),
    "an index without tuning": ({"index.txt": index(ORDER)}, "fleet.txt is read as that"),
    "discards in the place of tuning": (
        {"index.txt": index(ORDER, "*", "*", "diston.txt"), "diston.txt": data(21, "1\n2\n3", 5)},
        "fleet.txt is read as that",
    ),
    "tuning after blank lines": ({"index.txt": index(ORDER, "", "", "fleet.txt")}, ""),
    "a blank line for no file": ({"index.txt": index(["", *ORDER[1:]], "fleet.txt")}, ""),
    "another machine's folders": (
        {"index.txt": index([f"C:\\old\\{name.upper()}" for name in ORDER], "/gone/fleet.txt")},
        "",
    ),
}


@pytest.mark.parametrize(("changes", "warning"), SAME_STOCK.values(), ids=SAME_STOCK)
def test_other_conventions_give_the_same_stock(read, changes, warning):
    stock, warnings = read(changes)
    assert stock.catch.tolist() == CATCH
    assert (stock.m == 0.25).all() and (stock.f_before == 0.1).all()
    np.testing.assert_array_equal(stock.stock_weight * stock.maturity, [[0, 0.15, 0.5]] * 3)
    assert stock.fleets[1].index.values.tolist() == [[4, 3], [5, 2], [6, 1]]
    assert [warning in one for one in warnings] == [True] * bool(warning)


DOUBTS = {
    "maturity in percent": (edited("matprop.txt", "0.5 1", "50 100"), "maturity reaches 100"),
    "M in percent": (edited("natmor.txt", "0.25", "25"), "a rate per year"),
    "a month for spawning": (edited("mprop.txt", "0.2", "4"), "not a percentage or a month"),
    "weights in grams": (edited("west.txt", "0.1 0.3 0.5", "100 300 500"), "in another unit"),
    "a year in single fish": (edited("canum.txt", "31 21", "31000 21000"), "2002 is far from"),
    "an unweighed age": (edited("weca.txt", "0.4", "0"), "were caught weigh 0"),
    "no maturity": ({"matprop.txt": None}, "SSB is left blank"),
}


@pytest.mark.parametrize(("changes", "warning"), DOUBTS.values(), ids=DOUBTS)
def test_a_value_that_cannot_be_meant_is_named(read, changes, warning):
    (said,) = read(changes)[1]
    assert warning in said


@pytest.mark.parametrize("left_out", ORDER[:-1])
def test_an_index_file_that_lacks_a_line_is_refused(read, left_out):
    names = [name for name in ORDER if name != left_out]
    with pytest.raises(InputError, match=r"\(type code \d\) holds .* but is in the place of"):
        read({"index.txt": index(names, "*", "*", "*", "fleet.txt")})


def test_a_fleet_with_more_rows_than_years_is_refused(read):
    with pytest.raises(InputError, match="line 10: the fleet above has more rows than years"):
        read({"fleet.txt": f"Title\n102\n{TRAWL}2 9 9\n{TRAWL}"})
