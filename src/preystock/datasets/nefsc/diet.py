"""Stomachs, mean diets, prey categories and prey lengths."""

import numpy as np
import pandas as pd

from preystock.datasets.nefsc.sources import Sources
from preystock.tables import nefsc, read_table
from preystock.tables.nefsc_species import SPECIES
from preystock.tables.r_data import read_r_frame

_LARGE_BENTHOS = ("DECAPO", "STOMAT", "MOLLUS", "ECHINO")


def diet_tables(sources: Sources, tows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The diet tables, from the spring and autumn survey cruises only."""
    habits = _food_habits(sources).merge(cruises(tows), on="cruise6")
    prey = pd.read_csv(sources["SASPREY12B.csv"], encoding="cp1252")
    stomachs, all_sizes = nefsc.stomachs(habits), _all_size_stomachs(sources)
    return {
        "stomachs": stomachs,
        "all_size_stomachs": all_sizes,
        "diet_means": _diet_means(sources, prey),
        "prey_groups": _prey_groups(prey),
        "prey_lengths": _prey_lengths(sources, habits, tows),
    }


def cruises(tows: pd.DataFrame) -> pd.DataFrame:
    """The year and season of each survey cruise."""
    rows = tows.assign(cruise6=tows["tow"].str.split("_").str[0])
    return rows[["cruise6", "year", "season"]].drop_duplicates()


def _food_habits(sources: Sources) -> pd.DataFrame:
    """The long series, an extract for large piscivores, in the layout of the full export."""
    rows = read_r_frame(sources["bluepyall_stn.rds"])
    codes = {name.upper().replace("_", " "): code for code, name in SPECIES.items()}
    codes["NORTHERN SHORTFIN SQUID"] = codes["SHORTFIN SQUID"]
    return rows[["pdid", "pdlen", "pynam", "pyamtw"]].assign(
        cruise6=rows["id"].str[:6],
        station=rows["id"].str[7:],
        stratum=rows["stratum"].astype("str"),
        svspp=rows["pdcomnam"].map(codes).astype(int),
        **dict.fromkeys(("pdsex", "pdwgt", "numlen", "catnum"), np.nan),
    )


def _all_size_stomachs(sources: Sources) -> pd.DataFrame:
    years = [read_table(sources[f"allfh{year}.RData"], "all_size_stomachs") for year in (21, 22)]
    rows = pd.concat(years, ignore_index=True)
    return rows.assign(stomach=rows["year"].astype("str") + "_" + rows["stomach"])


def _diet_means(sources: Sources, prey: pd.DataFrame) -> pd.DataFrame:
    rows = pd.read_csv(sources["diet_consrate_NEUS.csv"]).dropna(subset="prey")
    names = dict(zip(prey["PYABBR"], prey["PYNAM"], strict=True)) | {"OTHER": "OTHER"}
    return pd.DataFrame(
        {
            "predator": rows["svspp"].map(SPECIES),
            "year": rows["year"],
            "season": rows["seacat"],
            "prey": rows["prey"].map(names),
            "prey_weight_g": rows["meansw"],
            "stomach_weight_g": rows["totwt"],
            "stomachs": rows["nstom"],
        }
    )


def _prey_groups(prey: pd.DataFrame) -> pd.DataFrame:
    prey = prey[~prey["PYNAM"].isin(["EMPTY", "BLOWN"])]
    benthic = prey["MODCAT"] == "BENINV"
    large = prey["ANALCAT"].isin(_LARGE_BENTHOS) | prey["GENCAT"].isin(_LARGE_BENTHOS)
    # The first that fits is taken. Octopuses are benthic cephalopods, so they are not squid.
    groups = {
        "fish": prey["GENCAT"] == "FISH",
        "large_benthic_invertebrates": benthic & large,
        "small_benthic_invertebrates": benthic,
        "squid": prey["ANALCAT"] == "CEPHAL",
        "pelagic_invertebrates": prey["MODCAT"] == "PELINV",
    }
    group = np.select(list(groups.values()), list(groups), "other")
    return pd.DataFrame({"prey": prey["PYNAM"], "group": group})


def _prey_lengths(sources: Sources, habits: pd.DataFrame, tows: pd.DataFrame) -> pd.DataFrame:
    """Prey lengths, with the predator's length and the tow wherever only one fits."""
    rows = pd.read_csv(sources["pylen19.csv"]).dropna(subset=["pynam", "pylen"])
    station = ["cruise6", "station"]
    rows = rows.astype(dict.fromkeys(station, "str")).merge(cruises(tows), on="cruise6")
    meal = [*station, "svspp", "pdid", "pynam"]
    rows = rows.merge(_unambiguous(habits, meal, "pdlen"), on=meal, how="left")
    parts = tows["tow"].str.split("_", expand=True)
    stations = tows.assign(cruise6=parts[0], station=parts[2])
    rows = rows.merge(_unambiguous(stations, station, "tow"), on=station, how="left")
    return rows[["year", "season", "tow"]].assign(
        predator=rows["svspp"].map(SPECIES),
        prey=rows["pynam"],
        prey_length_cm=rows["pylen"] / 10,
        predator_length_cm=rows["pdlen"],
    )


def _unambiguous(rows: pd.DataFrame, key: list[str], value: str) -> pd.DataFrame:
    return rows[[*key, value]].drop_duplicates().drop_duplicates(key, keep=False)
