"""NEFSC's exports, read in place of the tables that they hold."""

import pandas as pd
import pytest
import rdata

from preystock.checks import check_dataset
from preystock.tables import find_table, read_table
from preystock.tables.r_data import read_r_frame
from preystock.tables.read import inspect_table

# Sex codes 1, 2 and 4 hold 3, 4 and 5 kg, each repeated on three length rows.
SURVDAT = pd.DataFrame(
    [(sex, 2.0, weight, cm) for sex, weight in ((1, 3.0), (2, 4.0), (4, 5.0)) for cm in (7, 8, 9)],
    columns=["CATCHSEX", "ABUNDANCE", "BIOMASS", "LENGTH"],
).assign(CRUISE6=198405, STRATUM=1010, STATION=7, YEAR=1984, SEASON="FALL", SVVESSEL="AL", SVSPP=15)
CONVERTED = SURVDAT.assign(BIOMASS=SURVDAT["BIOMASS"] * 1.49)


def save(frame, path):
    texts = dict.fromkeys(frame.select_dtypes("str"), object)
    if path.suffix == ".csv":
        frame.to_csv(path)
    elif path.suffix == ".rds":
        rdata.write_rds(path, {"survdat": frame.astype(texts), "version": "1.0"})
    else:
        rdata.write_rda(path, {"export": frame.astype(texts)})
    return path


@pytest.mark.parametrize("suffix", [".csv", ".rds", ".RData"])
@pytest.mark.parametrize("lengths", [True, False])
def test_survdat_gives_tows_and_catches(tmp_path, suffix, lengths):
    export = SURVDAT if lengths else SURVDAT.drop(columns="LENGTH").drop_duplicates()
    save(export.reset_index(drop=True), tmp_path / f"survdat{suffix}")
    tows, catch = (read_table(find_table(tmp_path, n), n) for n in ("tows", "survey_catch"))
    facts = tows[["tow", "year", "season", "stratum", "vessel", "converted"]]
    assert facts.to_numpy().tolist() == [["198405_1010_7", 1984, "autumn", "1010", "AL", False]]
    totals = catch.groupby(["tow", "species"])[["number", "weight_kg"]].sum()
    assert totals.loc["198405_1010_7", "spiny_dogfish"].tolist() == [6, 12]


def test_converted_weights_are_recognised_for_each_era(tmp_path):
    bigelow = SURVDAT.assign(CRUISE6=201004, YEAR=2010, SVVESSEL="HB", BIOMASS=1.234)
    path = save(pd.concat([CONVERTED, bigelow]), tmp_path / "survdat.csv")
    tows, (problem,) = inspect_table(path, "tows")
    assert tows["converted"].tolist() == [True, False]
    assert problem.warning
    assert "not converted again" in problem.message


@pytest.mark.parametrize(("export", "said"), [(SURVDAT, "yes"), (CONVERTED, "no")])
def test_a_converted_column_overrules_the_weights(tmp_path, export, said):
    path = save(export.assign(converted=said), tmp_path / "survdat.csv")
    tows, problems = inspect_table(path, "tows")
    assert (tows["converted"].tolist(), problems) == ([said == "yes"], [])


def test_converted_catches_cannot_be_converted_again_through_other_tows(tmp_path):
    save(CONVERTED, tmp_path / "survdat.csv")
    (tmp_path / "tows.csv").write_text("tow,year,season,stratum\n198405_1010_7,1984,fall,1010\n")
    (tmp_path / "conversions.csv").write_text(
        "conversion,species,number_factor,weight_factor\ndoor,spiny_dogfish,1.5,1.49\n"
    )
    (error,) = (problem for problem in check_dataset(tmp_path) if not problem.warning)
    assert "would be converted again" in error.message


def test_a_fault_is_placed_in_the_export_as_the_user_sees_it(tmp_path):
    export = SURVDAT.copy()
    export.loc[4, "BIOMASS"] = -4
    _, (problem,) = inspect_table(save(export, tmp_path / "survdat.csv"), "survey_catch")
    assert (problem.rows, problem.column) == ((6,), "biomass")


def test_food_habits_keep_empty_stomachs_and_drop_blown_ones(tmp_path):
    export = pd.DataFrame(
        [
            ("SPRING", 1, 80, "Clupeidae", 5.0),
            ("SPRING", 1, 80, "AMMODYTES SP", 2.0),
            ("SPRING", 1, 65, "EMPTY", None),
            ("SPRING", 2, 70, "BLOWN", None),
            ("WINTER", 3, 70, "CLUPEIDAE", 9.0),
        ],
        columns=["season", "pdid", "pdlen", "pynam", "pyamtw"],
    ).assign(cruise6=202102, stratum="01010", station=4, year=2021, svspp=15)
    save(export, tmp_path / "allfh.csv")
    stomachs, (problem,) = inspect_table(find_table(tmp_path, "stomachs"), "stomachs")
    assert stomachs.groupby("stomach")["prey_weight_g"].sum().sort_values().tolist() == [0, 7]
    assert set(stomachs["tow"]) == {"202102_1010_4"}
    assert (problem.rows, problem.warning) == ((6,), True)


def test_the_real_food_habits_export_reads_alike_from_r_and_csv(shared, tmp_path):
    path = shared / "data/NOAA-EDAB/forageindex/fhdat/allfh21.RData"
    export = read_r_frame(path)
    assert export.shape == (16_097, 85)
    stomachs = read_table(path, "stomachs")
    assert stomachs["prey_weight_g"].sum() == pytest.approx(export["pyamtw"].sum())
    export.to_csv(tmp_path / "allfh.csv", na_rep="NA")
    pd.testing.assert_frame_equal(read_table(tmp_path / "allfh.csv", "stomachs"), stomachs)
