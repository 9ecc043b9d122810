import shutil

import numpy as np
import pytest

from preystock.assessment import StockData, conventional_model
from preystock.catch_at_age import Discards, Fleet, Index, Model, Selectivity
from preystock.checks.needs import STOCK_TABLES
from preystock.cli.main import main
from preystock.config.load import load_config
from preystock.formats.asap3 import write_dat
from preystock.tables import read_table

SURVEYS = """Surveys
anything
Q1 (north)
2001 2005
1 1 0 0.5
1 2
2 8 6
2 10 -1
2 12 2
2 14 4
2 16 6
Eggs
2001 2004
1 1 0 0
-1 -1
1 50
1 -1
1 70
1 60
"""


def data(body, layout=2):
    return f"Title\n1 2\n2001 2004\n1 3\n{layout}\n{body}\n"


FILES = {
    "cn": data("30 20 10\n40 20 10\n50 20 10\n60 20 10", 1),
    "cw": data("0.5 1 2"),
    "lw": data("0.8 1 2"),
    "dw": data("0.4 0 0"),
    "lf": data("0.25 1 1"),
    "sw": data("0.3 0.9 1.8"),
    "mo": data("0 0.5 1"),
    "nm": data("0.2", 3),
    "pf": data("0.25", 3),
    "pm": data("0.25", 3),
    "survey": SURVEYS,
}


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "Irish cod").mkdir()
    for name, text in FILES.items():
        (folder / f"{name}.dat").write_text(text)
    return folder


def imported(kind, path, *options):
    """The model that the tables and config of an import describe, and those tables."""
    out = path.parent / "out"
    assert main(["import", kind, str(path), "--out", str(out), "--overwrite", *options]) == 0
    ((name, stock),) = load_config(out / "config.yaml").stocks.items()
    tables = {table: read_table(out / f"{table}.csv", table) for table in STOCK_TABLES}
    data = StockData.select(name, **tables)
    return conventional_model(data, stock.model, years=stock.years, ages=stock.ages), tables


def test_a_sam_folder_gives_its_catch_biology_and_both_kinds_of_index(folder):
    model, tables = imported("sam", folder)
    assert (model.name, model.years, model.spawning_time) == ("irish_cod", range(2001, 2005), 0.25)
    assert model.fleets[0].observed.tolist() == [55, 60, 65, 70]
    assert model.fecundity[0].tolist() == [0, 0.45, 1.8]
    young, old, eggs = model.indices
    assert (young.name, young.month, young.observed.tolist()) == ("q1_north_age1", 4, [4, 5, 6, 7])
    np.testing.assert_array_equal(old.observed, [3, np.nan, 1, 2])
    assert (eggs.unit, eggs.month) == ("biomass", 4)
    assert [p.guess for p in eggs.selectivity.parameters] == [0, 0.5, 1]
    assert tables["indices"]["year"].max() == 2005


def test_discards_can_be_set_apart(folder):
    (fleet,) = imported("sam", folder, "--discards")[0].fleets
    assert (fleet.observed[1], fleet.discards.observed[1]) == pytest.approx((48, 12))
    assert fleet.discards.released[1].tolist() == [0.75, 0, 0]


def test_a_missing_catch_is_filled_for_the_total_and_never_taken_as_zero(folder, capsys):
    (folder / "cn.dat").write_text(FILES["cn"].replace("40 20", "40 NA"))
    model, tables = imported("sam", folder)
    assert model.fleets[0].observed[1] == 60 and 2002 not in set(tables["catch_at_age"]["year"])
    assert "an age is missing in 2002" in capsys.readouterr().out


def test_files_by_fleet_become_fleets(folder):
    (folder / "cn.dat").rename(folder / "cn_A.dat")
    (folder / "cn_B.dat").write_text(data("10 0 0"))
    (folder / "cw_B.dat").write_text(data("0.1 0 0"))
    first, second = imported("sam", folder)[0].fleets
    assert (first.observed[0], second.name, second.observed[0]) == (55, "fleet_b", 1)


def test_grams_are_noticed_and_converted_only_when_asked(folder, capsys):
    for name, grams in (("cw", "500 1000 2000"), ("sw", "300 900 1800")):
        (folder / f"{name}.dat").write_text(data(grams))
    assert imported("sam", folder)[0].fleets[0].observed[0] == 55_000
    assert "import again with --weights g" in capsys.readouterr().out
    assert imported("sam", folder, "--weights", "g")[0].fleets[0].observed[0] == 55


def test_an_archive_can_become_a_project_that_passes_the_check(folder, tmp_path, capsys):
    archive = shutil.make_archive(tmp_path / "cod", "zip", tmp_path, folder.name)
    assert main(["import", "sam", archive, "--out", str(tmp_path / "new"), "--project"]) == 0
    assert main(["check", str(tmp_path / "new")]) == 0
    assert (
        load_config(tmp_path / "new/config.yaml").stocks["cod"].fitted_models[-1] == "state_space"
    )


def test_a_folder_without_maturity_is_refused_and_nothing_is_written(folder, tmp_path, capsys):
    (folder / "mo.dat").unlink()
    assert main(["import", "sam", str(folder), "--out", str(tmp_path / "out")]) == 1
    assert "there is no file of maturity" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_an_asap_file_keeps_its_fleets_discards_ages_and_indices(tmp_path):
    curve = Selectivity.logistic(1.5, 0.5)
    sampled = {"cv": 0.1, "sample_size": 30}
    thrown = Discards(observed=2.0, composition=[2, 0, 0], released=[0.5, 0, 0], **sampled)
    fleets = (
        Fleet(
            name="Otter trawl",
            observed=14.0,
            composition=[2, 3, 2],
            selectivity=curve,
            discards=thrown,
            **sampled,
        ),
        Fleet(
            name="Lines",
            observed=[25, 50, 75, 100],
            composition=[0, 0.5, 0.5],
            selectivity=curve,
            **sampled,
        ),
    )
    indices = (
        Index(
            name="Spring", observed=12.0, composition=[3, 0, 1], unit="biomass", month=4, **sampled
        ),
        Index(name="Larvae", observed=[5, np.nan, 7, 8], cv=0.4, ages=(2, 2), month=-1),
    )
    biology = {"natural_mortality": 0.3, "maturity": [0, 1, 1], "stock_weight": [1, 2, 3]}
    model = Model(years=range(2001, 2005), ages=range(3), fleets=fleets, indices=indices, **biology)
    write_dat(model, tmp_path / "hake.dat")

    back = imported("asap", tmp_path / "hake.dat")[0]
    (trawl, lines), (spring, larvae) = back.fleets, back.indices
    assert (back.name, back.ages, trawl.name) == ("hake", range(3), "otter_trawl")
    assert (trawl.observed[0], trawl.cv[0], trawl.discards.observed[0]) == (14, 0.1, 2)
    assert trawl.discards.released[0].tolist() == [0.5, 0, 0]
    assert lines.composition[1].tolist() == [0, 10, 10]
    assert (spring.observed[0], spring.composition[0].tolist()) == (12, [6, 0, 6])
    assert (larvae.ages, larvae.month, larvae.cv[0]) == ((2, 2), 7, 0.4)
