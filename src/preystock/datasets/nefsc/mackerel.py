"""Mackerel to 2004, as near to the 2005 assessment's inputs as the public files allow."""

import re

import numpy as np
import pandas as pd

from preystock.datasets.nefsc.at_age import Tables, age_rows, block, year_rows
from preystock.datasets.nefsc.sources import Sources
from preystock.files import read_text
from preystock.tables.r_data import read_r_frame

_CURTI_YEARS = range(1978, 2008)
_AGES = range(1, 11)
_LAST_YEAR = 2004
_FIRST_YEAR_OF_NEW_DOORS = 1985
# Curti's Georges Bank model scales the whole stock's catch at age by this share.
_GEORGES_BANK_SHARE = 0.0967193
# The RAM database gives the 2005 assessment's SSB as a ratio to that assessment's SSB at MSY.
_SSB_AT_MSY_T = 644_000


def mackerel_tables(sources: Sources, assessment_2023: Tables) -> Tables:
    """Curti's data at age from 1978, and the 2023 assessment's for whatever she lacks."""
    text = read_text(sources["9Species.dat"])
    ram = read_r_frame(sources["ram_ts.rda"]).query("stockid == 'MACKGOMCHATT'").set_index("year")
    numbers = _curti_block(text, "CatchAtAge.mil.Mack") * 1000 / _GEORGES_BANK_SHARE
    early_numbers = assessment_2023["catch_at_age"].query(f"year < {_CURTI_YEARS[0]}")
    biology = assessment_2023["biology"].query(f"year <= {_LAST_YEAR}").set_index(["year", "age"])
    weights = _curti_block(text, "WeightAtAge.kg.Mack").stack()
    # As in the 2023 assessment, fish weigh the same at spawning as in the catch.
    biology.update(pd.DataFrame({"catch_weight_kg": weights, "spawning_weight_kg": weights}))
    return {
        "catch": year_rows(catch_t=ram["catch"]),
        "catch_at_age": pd.concat([early_numbers, age_rows(catch_thousands=numbers)]),
        "biology": biology.reset_index(),
        "indices": _indices(sources, _curti_block(text, "FIC.Mack.5.Spring")),
        "assessed_biomass": year_rows(ssb_t=ram["bbmsy_ram"] * _SSB_AT_MSY_T),
    }


def _curti_block(text: str, label: str) -> pd.DataFrame:
    numbers = re.split(rf"# {re.escape(label)}\s", text)[1].partition("#")[0].split()
    values = np.array(numbers, float).reshape(len(_CURTI_YEARS), len(_AGES))
    return block(values, _CURTI_YEARS, _AGES).loc[:_LAST_YEAR]


def _indices(sources: Sources, spring: pd.DataFrame) -> pd.DataFrame:
    at_age = age_rows(value=spring)
    at_age["index"] = np.where(at_age["year"] < _FIRST_YEAR_OF_NEW_DOORS, "spring_1", "spring_2")
    early = pd.read_excel(
        sources["MT.2023.Survey.CVs.xlsx"],
        sheet_name="3- Alb",
        skiprows=5,
        usecols="A,C,D",
        header=None,
        names=["year", "value", "cv"],
    )
    early = early[early["year"] < _FIRST_YEAR_OF_NEW_DOORS].assign(index="spring_early")
    return pd.concat([at_age, early]).assign(month=4, unit="numbers")
