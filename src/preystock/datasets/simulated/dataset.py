"""One simulated dataset, whose tables are drawn when they are first asked for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from preystock.config.simulation import Simulation
from preystock.datasets.simulated import lengths, records, sizes, stomachs, trawl
from preystock.datasets.simulated.community import build_community
from preystock.datasets.simulated.populations import weight_kg
from preystock.datasets.simulated.truth import truth_table
from preystock.dynamics import Array
from preystock.seeds import generator
from preystock.tables.columns import Kind
from preystock.tables.schemas import TABLES

# As in the public data, only the last years have stomachs of every predator.
_ALL_PREDATOR_YEARS = 2
_NOT_TEXT = (Kind.NUMBER, Kind.INTEGER, Kind.FLAG)


class SimulatedDataset:
    """Each part has its own random stream, so a table does not depend on which were asked for."""

    def __init__(self, settings: Simulation, seed: int, replicate: int) -> None:
        self._settings, self._seed, self._replicate = settings, seed, replicate
        self._community = build_community(settings, self._stream("truth"))

    def table(self, name: str) -> pd.DataFrame:
        """An input table, with the columns and types that `read_table` gives."""
        schema = TABLES[name]
        rows = self._makers().get(name, partial(self._stock_table, name))()
        text = {c.name: "str" for c in schema.columns if c.kind not in _NOT_TEXT}
        return rows.reindex(columns=schema.names).astype(text).reset_index(drop=True)

    def truth(self, name: str) -> pd.DataFrame:
        """A table of the truth: `trajectory`, `at_age`, `consumption`, `predators` or `prey`."""
        return truth_table(self._community, name)

    def _makers(self) -> dict[str, Callable[[], pd.DataFrame]]:
        settings, community, rng = self._settings, self._community, self._stream
        return {
            "strata": lambda: trawl.strata_table(settings.survey),
            "tows": lambda: self._trawl.tows,
            "survey_catch": lambda: self._trawl.catch_table(),
            "survey_lengths": self._survey_lengths,
            "conversions": lambda: trawl.conversions_table(settings.survey, rng("conversions")),
            "stomachs": lambda: self._rows(self._opened),
            "all_size_stomachs": self._all_predators,
            "diet_means": lambda: stomachs.diet_means_table(self._rows(self._recorded("means"))),
            "prey_groups": lambda: pd.DataFrame(
                {"prey": name, "group": prey.group}
                for prey in settings.prey.values()
                for name in prey.names
            ),
            "prey_lengths": lambda: stomachs.prey_length_table(
                community, self._trawl, self._opened, rng("prey lengths")
            ),
            "age_length": lambda: sizes.age_length_table(community, rng("ages")),
            "length_weight": lambda: sizes.length_weight_table(settings),
            "size_composition": lambda: sizes.size_composition_table(community, rng("sizes")),
            "other_predators": lambda: records.other_predators_table(community, rng("others")),
        }

    def _stream(self, part: str) -> np.random.Generator:
        return generator(self._seed, f"simulated {part}", self._replicate)

    @cached_property
    def _hauls(self) -> trawl.Trawl:
        return trawl.trawl(self._community, self._stream("trawl"))

    @cached_property
    def _caught(self) -> dict[str, lengths.Fish]:
        return {
            name: lengths.caught_fish(
                self._community, self._hauls, name, self._stream(f"lengths of {name}")
            )
            for name in self._settings.predators
        }

    @cached_property
    def _trawl(self) -> trawl.Trawl:
        """Where predators school by size, a catch weighs what its fish do."""
        if not self._settings.survey.size_dispersion:
            return self._hauls
        kinds, tows = self._settings.predators, len(self._hauls.tows)
        weights = {
            name: np.bincount(fish.tow, weight_kg(kinds[name], fish.length_cm), tows).astype(float)
            for name, fish in self._caught.items()
        }
        return replace(self._hauls, weight_kg=self._hauls.weight_kg | weights)

    def _survey_lengths(self) -> pd.DataFrame:
        measured = lengths.measured_tows(self._community, self._hauls, self._stream("measured"))
        if not len(measured):
            return pd.DataFrame()
        return pd.concat(
            lengths.length_rows(self._hauls, name, fish, measured)
            for name, fish in self._caught.items()
        )

    @cached_property
    def _patches(self) -> Array:
        return stomachs.prey_patches(self._community, self._trawl, self._stream("patches"))

    @cached_property
    def _opened(self) -> list[stomachs.Opened]:
        return self._recorded("stomachs")

    def _recorded(self, form: str) -> list[stomachs.Opened]:
        return [
            self._open(name, predator.first_stomach_year, f"stomachs of {name}")
            for name, predator in self._settings.predators.items()
            if predator.recorded_as == form
        ]

    def _all_predators(self) -> pd.DataFrame:
        first = self._settings.years[1] - _ALL_PREDATOR_YEARS + 1
        names = self._settings.predators
        return self._rows([self._open(name, first, f"all sizes of {name}") for name in names])

    def _open(self, predator: str, first_year: int, stream: str) -> stomachs.Opened:
        caught = self._caught[predator] if self._settings.survey.stomach_class_cm else None
        where = (self._community, self._trawl, self._patches)
        return stomachs.open_stomachs(*where, predator, first_year, self._stream(stream), caught)

    def _rows(self, samples: list[stomachs.Opened]) -> pd.DataFrame:
        return stomachs.stomach_table(self._community, self._trawl, samples, self._stream("names"))

    @cached_property
    def _stock_tables(self) -> list[dict[str, pd.DataFrame]]:
        return [
            records.stock_tables(self._community, name, self._stream(f"records of {name}"))
            for name in self._settings.stocks
        ]

    def _stock_table(self, name: str) -> pd.DataFrame:
        return pd.concat([tables[name] for tables in self._stock_tables])


def simulate(settings: Simulation, seed: int, replicate: int = 0) -> SimulatedDataset:
    """Run the operating model. Replicates differ in their truth as well as in their samples."""
    return SimulatedDataset(settings, seed, replicate)
