"""Lengths, weights and ages of the fish that the survey caught."""

import numpy as np
import pandas as pd

from preystock.datasets.nefsc.diet import cruises
from preystock.datasets.nefsc.sources import Sources
from preystock.tables.nefsc_species import SPECIES
from preystock.tables.r_data import read_r_frame

_AGED_SPECIES = ("atlantic_mackerel", "atlantic_herring", "atlantic_cod", "silver_hake")
_CLASS_WIDTH_CM = 5


def size_tables(sources: Sources, tows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The age-length, length-weight and size-composition tables."""
    length_weight = _length_weight(sources)
    return {
        "age_length": _age_length(sources, tows),
        "length_weight": length_weight,
        "size_composition": _size_composition(sources, length_weight),
    }


def _age_length(sources: Sources, tows: pd.DataFrame) -> pd.DataFrame:
    rows = read_r_frame(sources["length_age_conv.RData"]).dropna(subset=["AGE", "LENGTH"])
    fish = pd.DataFrame(
        {
            "species": rows["SVSPP"].map(SPECIES),
            "cruise6": rows["CRUISE6"].astype("str"),
            # A few herring were measured in millimetres.
            "length_cm": np.floor(rows["LENGTH"] + 0.5),
            "age": rows["AGE"],
        }
    )
    fish = fish[fish["species"].isin(_AGED_SPECIES)].merge(cruises(tows), on="cruise6")
    counts = fish.groupby(["species", "year", "season", "length_cm", "age"]).size()
    return counts.reset_index(name="fish")


def _length_weight(sources: Sources) -> pd.DataFrame:
    """Wigley et al. (2003): each species' curve for both sexes, from its best-sampled season."""
    rows = pd.read_csv(sources["Wigley_LW.csv"])
    # Spanish mackerel carries Atlantic mackerel's code, and the `ln_a` column has lost its signs.
    rows = rows[(rows["Gender"] == "Combined") & (rows["SpeciesName"] != "Spanish mackerel")]
    rows = rows.loc[rows.groupby("LW_SVSPP")["N"].idxmax()]
    curves = {"species": rows["LW_SVSPP"].map(SPECIES), "ln_a": rows["lna"], "b": rows["b"]}
    return pd.DataFrame(curves).dropna()


def _size_composition(sources: Sources, length_weight: pd.DataFrame) -> pd.DataFrame:
    """Biomass by length on Georges Bank, in both seasons."""
    rows = read_r_frame(sources["realSurveyLennumcomp.rda"])
    rows["species"] = rows["Name"].str.lower().str.replace(" ", "_")
    rows = rows.merge(length_weight, on="species")
    rows["biomass"] = rows["value"] * np.exp(rows["ln_a"]) * rows["lenbin"] ** rows["b"]
    rows["min_length_cm"] = rows["lenbin"] // _CLASS_WIDTH_CM * _CLASS_WIDTH_CM
    biomass = rows.groupby(["species", "year", "min_length_cm"])["biomass"].sum()
    shares = biomass / biomass.groupby(["species", "year"]).transform("sum")
    classes = shares.reset_index(name="biomass_share")
    return classes.assign(max_length_cm=classes["min_length_cm"] + _CLASS_WIDTH_CM)
