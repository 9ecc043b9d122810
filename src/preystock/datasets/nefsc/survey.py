"""The bottom-trawl survey: strata, tows, catches and gear conversions."""

import pandas as pd

from preystock.datasets.nefsc.sources import Sources
from preystock.tables.nefsc import BIGELOW_VESSELS, tow_ids
from preystock.tables.nefsc_species import SPECIES
from preystock.tables.r_data import read_r_frame
from preystock.tables.read import read_export

_KM2_PER_SQUARE_NAUTICAL_MILE = 1.852**2
# The four regions of the EMAX study (Link et al. 2006), as ranges of strata.
_REGIONS = {
    "MAB": [(1610, 1760), (3150, 3440)],
    "SNE": [(1010, 1120), (3010, 3140), (3450, 3560)],
    "GB": [(1130, 1230), (1250, 1250)],
    "GOM": [(1240, 1240), (1260, 1300), (1360, 1400), (3570, 3900)],
}
# Each step's prefix in the source, the power that makes its factor a multiplier, and its tows.
_GEAR_CHANGES: dict[str, tuple[str, int, dict[str, object]]] = {
    "door": ("DCF", 1, {"last_year": 1984}),
    "net": ("GCF", -1, {"first_year": 1973, "last_year": 1981, "season": "spring"}),
    "vessel": ("VCF", 1, {"vessel": "DE"}),
}
# The fish-eaters, whose lengths the consumption stage can use.
_MEASURED = (
    *("spiny_dogfish", "smooth_dogfish", "winter_skate", "goosefish", "sea_raven", "bluefish"),
    *("silver_hake", "white_hake", "red_hake", "spotted_hake", "atlantic_cod", "pollock"),
    *("summer_flounder", "fourspot_flounder", "little_skate", "haddock", "weakfish"),
)


def survey_tables(sources: Sources) -> dict[str, pd.DataFrame]:
    """The tables of the survey, for the named species and the strata with a known area."""
    strata = _strata(sources)
    tows, catch = read_export(sources["survdat.rds"], "tows", "survey_catch")
    tows = tows[tows["stratum"].isin(strata["stratum"])]
    catch = catch[catch["tow"].isin(tows["tow"]) & catch["species"].isin(SPECIES.values())]
    return {
        "strata": strata[strata["region"].notna() | strata["stratum"].isin(tows["stratum"])],
        "tows": tows,
        "survey_catch": catch,
        "survey_lengths": _lengths(sources, catch),
        "conversions": _conversions(sources),
    }


def _lengths(sources: Sources, catch: pd.DataFrame) -> pd.DataFrame:
    """The New York Bight's, whose numbers at length are unconverted, unlike the file's totals."""
    rows = read_r_frame(sources["NYBstrata_lengths.rds"]).rename(columns=str.lower)
    rows["species"] = rows["svspp"].map(SPECIES)
    rows = rows[rows["species"].isin(_MEASURED)].dropna(subset=["length", "numlen"])
    rows["tow"] = tow_ids(rows[["cruise6", "stratum", "station"]].astype(int).astype("str"))
    rows = rows.rename(columns={"length": "length_cm", "numlen": "number"})
    rows = rows.groupby(["tow", "species", "length_cm"], as_index=False)["number"].sum()
    # The file runs a year longer than the shelf-wide one.
    return rows.merge(catch[["tow", "species"]].drop_duplicates())


def _strata(sources: Sources) -> pd.DataFrame:
    rows = pd.read_csv(sources["neus_strata.csv"]).dropna(subset="stratum_area")
    rows = rows.sort_values("stratum")
    regions = {
        stratum: region
        for region, ranges in _REGIONS.items()
        for first, last in ranges
        for stratum in range(first, last + 1)
    }
    return pd.DataFrame(
        {
            "stratum": rows["stratum"].astype("str"),
            "area_km2": rows["stratum_area"] * _KM2_PER_SQUARE_NAUTICAL_MILE,
            "region": rows["stratum"].map(regions),
        }
    )


def _conversions(sources: Sources) -> pd.DataFrame:
    factors = pd.read_csv(sources["NEFSC_conversion_factors.csv"])
    steps = [
        pd.DataFrame(
            {
                "conversion": name,
                "species": factors["SVSPP"].map(SPECIES),
                "number_factor": factors[f"{prefix}_NUM"] ** power,
                "weight_factor": factors[f"{prefix}_WT"] ** power,
                **conditions,
            }
        )
        for name, (prefix, power, conditions) in _GEAR_CHANGES.items()
    ]
    for season in ("spring", "fall"):
        bigelow = _bigelow(pd.read_csv(sources[f"bigelow_{season}_calibration.csv"]))
        steps += [bigelow.assign(season=season, vessel=vessel) for vessel in BIGELOW_VESSELS]
    rows = pd.concat(steps).dropna(subset="species")
    return rows[(rows["number_factor"] != 1) | (rows["weight_factor"] != 1)]


def _bigelow(calibration: pd.DataFrame) -> pd.DataFrame:
    """`pW` is Bigelow over Albatross in weight a tow, and `pw` the same in weight a fish."""
    # The source has no error for numbers, so that of the weight factor stands for both.
    cv = calibration["sdW"] / calibration["pW"]
    return pd.DataFrame(
        {
            "conversion": "bigelow",
            "species": calibration["svspp"].map(SPECIES),
            "number_factor": calibration["pw"] / calibration["pW"],
            "weight_factor": 1 / calibration["pW"],
            "number_cv": cv,
            "weight_cv": cv,
        }
    )
