"""Names for the species codes of WoRMS (AphiaID), ITIS (TSN) and NODC."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from preystock.tables.cells import snake_case

# The first four digits of an NODC code, from which each group runs until the next.
_NODC_GROUPS = {
    0: "other",
    5000: "annelids",
    5085: "molluscs",
    5700: "cephalopods",
    5800: "other",
    6100: "other_crustaceans",
    6179: "shrimps",
    6180: "lobsters",
    6183: "crabs",
    6190: "other_crustaceans",
    6200: "other",
    8100: "echinoderms",
    8200: "other",
    8500: "fish",
    8900: "other",
}


@cache
def _taxa() -> pd.DataFrame:
    table = pd.read_csv(Path(__file__).with_name("taxa.tsv"), sep="\t", dtype={"tsn": "str"})
    return table.set_index("aphia")


def aphia_of_tsn(tsn: pd.Series) -> pd.Series:
    """NaN for a code that the list lacks."""
    codes = _taxa()["tsn"].dropna().str.split().explode()
    return tsn.map(pd.Series(codes.index, codes.astype(float).to_numpy()))


def coded(prefix: str, codes: pd.Series) -> pd.Series:
    """`aphia_126436` for 126436, and missing for a missing code."""
    return codes.map({code: f"{prefix}{code:.0f}" for code in codes.dropna().unique()}).astype(
        "str"
    )


def species_names(aphia: pd.Series) -> pd.Series:
    """The product's name, or else `aphia_<id>`."""
    return aphia.map(_taxa()["species"]).astype("str").fillna(coded("aphia_", aphia))


def species_of_scientific(names: pd.Series, aphia: pd.Series) -> pd.Series:
    """As `species_names`, by the scientific name if there is no code; else that name itself."""
    listed = _taxa().drop_duplicates("scientific_name")
    by_name = pd.Series(listed.index, listed["scientific_name"].str.upper())
    own = names.map({name: snake_case(name) for name in names.dropna().unique()}).astype("str")
    return species_names(aphia.fillna(names.str.upper().map(by_name))).fillna(own)


def prey_names(aphia: pd.Series) -> pd.Series:
    """The scientific name in capitals, or else `APHIA_<id>`."""
    names = aphia.map(_taxa()["scientific_name"].str.upper()).astype("str")
    return names.fillna(coded("APHIA_", aphia))


def prey_groups(names: pd.Series, nodc: pd.Series | None = None) -> pd.Series:
    """The broad group of each prey, by its NODC code or else its name in capitals."""
    listed = _taxa().drop_duplicates("scientific_name")
    groups = names.map(listed["group"].set_axis(listed["scientific_name"].str.upper()))
    if nodc is not None:
        at = np.searchsorted([*_NODC_GROUPS], nodc.fillna(0) // 1e6, side="right") - 1
        groups = groups.where(nodc.isna(), np.array([*_NODC_GROUPS.values()])[at])
    return groups.astype("str").fillna("other")


def is_fish(aphia: pd.Series) -> pd.Series:
    return aphia.map(_taxa()["group"]).eq("fish")
