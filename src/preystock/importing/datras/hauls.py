"""The valid hauls, their rectangles, and the area that each one swept."""

from collections.abc import Mapping

import pandas as pd

from preystock.errors import InputError
from preystock.importing import rectangles
from preystock.importing.datras.exchange import HAUL_KEY
from preystock.importing.records import some, tow_names
from preystock.importing.summary import Summary

_METRES_A_MINUTE_PER_KNOT = 1852 / 60
_POSSIBLE_KNOTS = (1.5, 7)
_POSSIBLE_WING_SPREAD_M = (2, 60)
_POSSIBLE_TEMPERATURE_C = (-2.5, 33)
# The GOV trawl's medians in the North Sea survey.
_USUAL_KNOTS = 4.0
_USUAL_WING_SPREAD_M = 19.0
_NO_OXYGEN = "N"


def valid_hauls(hauls: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    """The hauls that can be used, each with its `tow` and `stratum`."""
    validity, files = hauls["validity"].fillna("blank"), some(hauls["file"])
    for code, count in validity[validity != "V"].value_counts().sort_index().items():
        summary.dropped("hauls", count, f"their validity is {code}, not V")
    if (validity == _NO_OXYGEN).any():
        summary.warn(
            "Hauls of validity N lie in water without oxygen. Without these zero catches, the "
            "density in their rectangles is too high."
        )
    hauls = hauls.sort_values(HAUL_KEY)
    hauls = hauls.assign(tow=tow_names(hauls))[hauls["validity"] == "V"]
    # -9 is the code for a blank, and also a longitude.
    near_nine_west = hauls["rectangle"].str.fullmatch(r"\d\dE[01]") & hauls["latitude"].notna()
    longitude = hauls["longitude"].mask(near_nine_west & hauls["longitude"].isna(), -9)
    stratum = rectangles.repaired(hauls["rectangle"], hauls["latitude"], longitude, summary)
    hauls = hauls.assign(longitude=longitude, stratum=stratum)
    faults = {
        "they have neither a rectangle nor a position in one": hauls["stratum"].isna(),
        "they have no duration": ~(hauls["minutes"] > 0),
        "no DataType says whether their catch is per hour": ~hauls["data_type"].isin([*"CRSP"]),
    }
    for why, fault in faults.items():
        summary.dropped("valid hauls", fault[hauls.index].sum(), why)
        hauls = hauls[~fault[hauls.index]]
    if hauls.empty:
        raise InputError(
            f"{files}: no haul is valid (HaulVal V) and has a duration, a DataType and a rectangle."
        )
    summary.kept("valid hauls", len(hauls))
    _warn_of_differences(hauls, summary)
    return hauls.reset_index(drop=True)


def _warn_of_differences(hauls: pd.DataFrame, summary: Summary) -> None:
    if hauls["survey"].nunique() > 1:
        summary.warn(f"The surveys {some(hauls['survey'].dropna())} are taken as one.")
    if hauls["gear"].nunique() > 1:
        summary.warn(
            f"The gears {some(hauls['gear'].dropna())} are taken to catch alike for the area "
            "swept. A conversions table can correct that, by vessel."
        )
    for kind in ("standard", "bycatch"):
        partial = hauls[hauls[f"{kind}_species"].fillna(1) != 1]
        if len(partial):
            summary.warn(
                f"{len(partial)} valid hauls ({some(partial['country'])}) did not record all "
                f"{kind} species. A species that they left out counts as not caught."
            )


def haul_tables(
    hauls: pd.DataFrame, wing_spread: Mapping[str, float], summary: Summary
) -> dict[str, pd.DataFrame]:
    """The tables `strata` and `tows`."""
    distance, distance_filled = _distance_m(hauls, summary)
    spread, spread_filled = _wing_spread_m(hauls, wing_spread, summary)
    filled = {1: "distance", 2: "wing spread", 3: "distance and wing spread"}
    temperature = hauls["temperature_c"]
    possible = temperature.where(temperature.between(*_POSSIBLE_TEMPERATURE_C))
    summary.dropped("temperatures", temperature.count() - possible.count(), "they are impossible")
    if possible.isna().all():
        summary.warn("No haul has a bottom temperature, on which rations depend.")
    tows = hauls[["tow", "year", "season", "stratum", "latitude", "longitude"]].assign(
        vessel=hauls["ship"],
        bottom_temp_c=possible,
        swept_area_km2=distance * spread / 1e6,
        swept_area_filled=(distance_filled + 2 * spread_filled).map(filled),
    )
    codes = pd.Series(sorted(hauls["stratum"].unique()), dtype="str")
    summary.kept("rectangles as strata", len(codes), "each with its whole area, land included")
    strata = pd.DataFrame({"stratum": codes, "area_km2": rectangles.area_km2(codes).round(1)})
    return {"strata": strata, "tows": tows}


def _distance_m(hauls: pd.DataFrame, summary: Summary) -> tuple[pd.Series, pd.Series]:
    per_knot = hauls["minutes"] * _METRES_A_MINUTE_PER_KNOT
    recorded, logged = (
        knots.where(knots.between(*_POSSIBLE_KNOTS))
        for knots in (hauls["distance_m"] / per_knot, hauls["knots"])
    )
    why = "they imply a speed outside {} to {} knots".format(*_POSSIBLE_KNOTS)
    summary.dropped("distances", hauls["distance_m"].count() - recorded.count(), why)
    known = recorded.fillna(logged)
    rules = {
        "duration × the haul's ground speed": logged,
        "duration × the median speed of the ship with that gear": _median(known, hauls, "ship"),
        "duration × the median speed with that gear": _median(known, hauls),
        f"duration × {_USUAL_KNOTS:g} knots": _USUAL_KNOTS,
    }
    return per_knot * _filled(recorded, rules, "distances", summary), recorded.isna()


def _wing_spread_m(
    hauls: pd.DataFrame, given: Mapping[str, float], summary: Summary
) -> tuple[pd.Series, pd.Series]:
    if unused := set(given) - set(hauls["gear"]):
        raise InputError(
            f"--wing-spread: no valid haul has the gear {some(unused)}. "
            f"Their gears are {some(hauls['gear'])}."
        )
    recorded = hauls["wing_spread_m"].where(lambda m: m.between(*_POSSIBLE_WING_SPREAD_M))
    why = "they are outside {} to {} m".format(*_POSSIBLE_WING_SPREAD_M)
    summary.dropped("wing spreads", hauls["wing_spread_m"].count() - recorded.count(), why)
    rules: dict[str, pd.Series | float] = {
        "from --wing-spread": hauls["gear"].map(given).astype(float),
        "the median of the ship with that gear": _median(recorded, hauls, "ship"),
        "the median of that gear": _median(recorded, hauls),
        "the beam's width in the gear's code": hauls["gear"]
        .str.extract(r"^BT([1-9][0-9]?)", expand=False)
        .astype(float),
    }
    spread = _filled(recorded, rules, "wing spreads", summary)
    if spread.isna().any():
        assumed = f"{_USUAL_WING_SPREAD_M:g} m, as is usual for the GOV trawl"
        summary.filled("wing spreads", spread.isna().sum(), assumed)
        summary.warn(
            f"No haul with the gear {some(hauls.loc[spread.isna(), 'gear'])} has a wing spread. "
            "Numbers in the sea are inversely proportional to it: give --wing-spread GEAR=METRES."
        )
    return spread.fillna(_USUAL_WING_SPREAD_M), recorded.isna()


def _median(values: pd.Series, hauls: pd.DataFrame, *by: str) -> pd.Series:
    return values.groupby([hauls[name] for name in ("gear", *by)]).transform("median")


def _filled(
    values: pd.Series, rules: Mapping[str, pd.Series | float], what: str, summary: Summary
) -> pd.Series:
    for rule, guess in rules.items():
        before, values = values.count(), values.fillna(guess)
        summary.filled(what, values.count() - before, rule)
    return values
