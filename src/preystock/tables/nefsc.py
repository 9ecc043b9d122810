"""NEFSC's survey and food-habits exports, rearranged as preystock's tables.

The functions take typed columns under lower-case headings, and keep each row's index.
"""

import numpy as np
import pandas as pd

from preystock.tables.nefsc_species import SPECIES

BIGELOW_VESSELS = ("HB", "PC")
_FIRST_YEAR_WEIGHED_IN_GRAMS = 2001
_TOW_KEY = ["cruise6", "stratum", "station"]
_STOMACH_KEY = [*_TOW_KEY, "svspp", "pdsex", "pdid", "pdlen"]


def tow_ids(rows: pd.DataFrame) -> pd.Series:
    """`cruise_stratum_station`; early cruises reused station numbers between strata."""
    return rows["cruise6"] + "_" + rows["stratum"] + "_" + rows["station"]


def species_names(codes: pd.Series) -> pd.Series:
    """The name for each species code, or `svspp_<code>` if it has none here."""
    names = {code: SPECIES.get(code, f"svspp_{code}") for code in codes.unique()}
    return codes.map(names).astype("str")


def tows(survdat: pd.DataFrame) -> pd.DataFrame:
    """The `tows` table. Rows that disagree about a tow stay apart, as a repeated key."""
    facts = ["year", "season", "svvessel", "bottemp", "lat", "lon", "converted"]
    rows = survdat.drop_duplicates(_TOW_KEY + facts)
    names = {
        "svvessel": "vessel",
        "bottemp": "bottom_temp_c",
        "lat": "latitude",
        "lon": "longitude",
    }
    return rows[["stratum", *facts]].rename(columns=names).assign(tow=tow_ids(rows))


def already_converted(survdat: pd.DataFrame) -> pd.Series:
    """Whether each row has been through NEFSC's conversion factors, which an export does not say.

    Weights were recorded to 0.1 kg, and from 2001 to 1 g, and a factor takes them off those steps.
    The Bigelow years are judged apart, because their calibration can be applied separately.
    """
    step = np.where(survdat["year"] < _FIRST_YEAR_WEIGHED_IN_GRAMS, 0.1, 0.001)
    steps = survdat["biomass"] / step
    off_step = (steps - steps.round()).abs() > 1e-3
    return off_step.groupby(survdat["svvessel"].isin(BIGELOW_VESSELS)).transform("any")


def survey_catch(survdat: pd.DataFrame) -> pd.DataFrame:
    """The `survey_catch` table. An export with lengths repeats each total on every length row."""
    rows = survdat.drop_duplicates([*_TOW_KEY, "svspp", "catchsex", "abundance", "biomass"])
    rows = rows.dropna(subset="svspp")
    return pd.DataFrame(
        {
            "tow": tow_ids(rows),
            "species": species_names(rows["svspp"].astype(int)),
            "sex": rows["catchsex"],
            "number": rows["abundance"],
            "weight_kg": rows["biomass"],
        }
    )


def survey_lengths(survdat: pd.DataFrame) -> pd.DataFrame:
    """The `survey_lengths` table, which is empty for an export without lengths.

    NEFSC's conversions change a catch's total but not its numbers at length, so in a converted
    export those are raised to the total.
    """
    rows = survdat.dropna(subset=["svspp", "length", "numlen"])
    rows = rows[(rows["length"] > 0) & (rows["numlen"] > 0)]
    catches = rows.groupby([*_TOW_KEY, "svspp", "catchsex"], dropna=False)
    raised = rows["numlen"] * rows["abundance"] / catches["numlen"].transform("sum")
    return pd.DataFrame(
        {
            "tow": tow_ids(rows),
            "species": species_names(rows["svspp"].astype(int)),
            "sex": rows["catchsex"],
            "length_cm": rows["length"],
            "number": raised.where(rows["converted"] & (raised > 0), rows["numlen"]),
        }
    )


def stomachs(food_habits: pd.DataFrame) -> pd.DataFrame:
    """The `stomachs` table, without the stomachs that were blown (everted) on the way up."""
    stomach = food_habits.groupby(_STOMACH_KEY, dropna=False).ngroup() + 1
    rows = food_habits[~stomach.isin(stomach[food_habits["pynam"] == "BLOWN"])]
    return pd.DataFrame(
        {
            "stomach": stomach[rows.index],
            "tow": tow_ids(rows),
            "year": rows["year"],
            "season": rows["season"],
            "predator": species_names(rows["svspp"]),
            # Zero stands for a fish that was not measured.
            "predator_length_cm": rows["pdlen"].replace(0, np.nan),
            "predator_weight_g": rows["pdwgt"].replace(0, np.nan),
            "predator_sex": rows["pdsex"],
            "number_at_length": rows["numlen"],
            "number_in_tow": rows["catnum"],
            "prey": rows["pynam"],
            "prey_weight_g": rows["pyamtw"].mask(rows["pynam"] == "EMPTY", 0.0),
        }
    )
