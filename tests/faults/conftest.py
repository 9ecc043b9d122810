"""A short simulated dataset with every kind of row, and a config that raises no problem with it."""

from pathlib import Path

import pandas as pd
import pytest

import preystock.project
from preystock.checks.dataset import cross_check
from preystock.checks.needs import used_tables
from preystock.checks.tables import Tables
from preystock.config.load import load_config
from preystock.config.root import Config
from preystock.config.sources import merge
from preystock.datasets.simulated import simulate
from preystock.tables import TABLES

TEMPLATE = Path(preystock.project.__file__).with_name("template")
YEARS = [2011, 2022]
TRAWL = {"f": {2011: 0.3}, "selectivity": [0.3, 0.4], "retention": [1.5, 0.3]}
SEALS = {
    "feeds_like": "whiting",
    "biomass_t": {2011: 500},
    "daily_ration": 0.03,
    "residence_days": 200,
}
SEA = {
    "years": YEARS,
    "survey": {
        "strata": {name: {"tows": 3} for name in ("coast", "bank", "basin")},
        "conversions": {"net": {"factors": {"whiting": 1.3}, "years": [2011, 2013]}},
    },
    "other_predators": {"seals": SEALS},
    "stocks": {"sprat": {"fleets": {"trawl": TRAWL}}},
}
SETTINGS = {
    "survey": {"tow_area_km2": 0.06},
    "consumption": {"predators": ["whiting", "grey_gurnard"], "cv_replicates": 10},
    "stocks": {
        "sprat": {
            "species": "european_sprat",
            "years": YEARS,
            "ages": [0, 4],
            "model": {"natural_mortality": 0.7, "recruitment": {"lag": 0}},
            "diet": {"prey": ["SPRATTUS SPRATTUS"], "years": YEARS, "block_years": 3},
        }
    },
}
STOCK_ONLY = {"survey": None, "consumption": None, "stocks": {"sprat": {"diet": None}}}


class Sea:
    def __init__(self):
        world = load_config(TEMPLATE / "example.yaml", simulation=SEA).simulation
        dataset = simulate(world, seed=11)
        self.tables = {name: dataset.table(name).reset_index(drop=True) for name in TABLES}

    @staticmethod
    def config(*changes):
        values = SETTINGS
        for change in changes:
            values = merge(values, change)
        return Config.model_validate(values)

    def problems(self, table, rows, *changes, **others):
        """What the check says of the dataset with other `rows`, reading no more than it must."""
        of_stock = table in ("catch", "catch_at_age", "biology", "indices")
        config = self.config(STOCK_ONLY if of_stock else {}, *changes)
        skipped = set() if of_stock else used_tables(self.config(STOCK_ONLY))
        given = self.tables | {table: rows} | others
        frames = {name: given[name] for name in used_tables(config) - skipped if len(given[name])}
        tables = Tables(frames, {name: f"{name}.csv" for name in frames})
        return (problem.line for problem in cross_check(tables, config, unusable=skipped))

    def edited(self, table, where, **factors):
        """The table with some columns multiplied in the rows `where`."""
        rows = self.tables[table].copy()
        chosen = rows.eval(where) if where else pd.Series(True, rows.index)
        assert chosen.any()
        for column, factor in factors.items():
            rows[column] = rows[column].mask(chosen, rows[column] * factor)
        return rows


@pytest.fixture(scope="session")
def sea():
    return Sea()
