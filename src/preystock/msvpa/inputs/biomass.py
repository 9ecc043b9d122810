"""Biomass of predators and other prey, and temperature, from the survey's estimates."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.config.msvpa import Msvpa
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.msvpa.community import OtherPrey
from preystock.msvpa.inputs import sizes
from preystock.msvpa.inputs.stocks import Tables
from preystock.spans import spans
from preystock.tables.schemas import SEASONS


@dataclass(frozen=True)
class EstimatedPrey:
    """An other prey, and where its shape came from."""

    prey: OtherPrey
    shape_from: str


def by_season(
    rows: pd.DataFrame, column: str, years: range, what: str, seasons: Collection[str] = SEASONS
) -> Array:
    """Total a column by year and season; a survey that is missing is an error."""
    totals = rows.groupby(["year", "season"])[column].sum(min_count=1).unstack()
    table = totals.reindex(index=years, columns=list(seasons))
    for season in seasons:
        if (gaps := table[season].isna()).any():
            raise InputError(
                f"The survey gives no {what} for {season} of {spans(table.index[gaps])}. "
                "Check the tows and the name, or choose other msvpa.years."
            )
    return table.to_numpy(float)


def swept_biomass(
    tables: Tables,
    species: str,
    years: range,
    regions: tuple[str, ...] | None = None,
    seasons: Collection[str] = SEASONS,
) -> Array:
    """A species' swept-area biomass by year and season, in some regions or all."""
    rows = tables["swept_area_by_region" if regions else "swept_area"]
    if regions:
        if unknown := sorted(set(regions) - set(rows["region"])):
            raise InputError(
                f"msvpa.biomass_predators: the survey has no region {', '.join(unknown)}. "
                f"Its regions are {', '.join(rows['region'].unique())}."
            )
        rows = rows[rows["region"].isin(regions)]
    rows = rows[rows["species"] == species]
    return by_season(rows, "biomass_t", years, f"biomass of {species}", seasons)


def other_prey(
    tables: Tables, name: str, settings: Msvpa, years: range, names: frozenset[str]
) -> EstimatedPrey:
    """One other prey, which stomachs record under `names`."""
    own = settings.other_prey[name]
    low, high = own.lengths_cm
    shape, source = own.shape, "assumed"
    if shape is None:
        found = sizes.surveyed_lengths(tables, own.species or "", years)
        found = found or sizes.eaten_lengths(tables, names)
        inside = (low < found.length) & (found.length < high) & (found.biomass > 0)
        counted = found.table == "size_composition" or inside.sum() >= settings.min_prey_lengths
        if not counted or len(np.unique(found.length[inside])) < 2:
            raise InputError(
                f"{found.table}: {name} has {inside.sum()} lengths from {low:g} to {high:g} cm, "
                f"too few to fit. Supply more, or set msvpa.other_prey.{name}.shape."
            )
        shape = sizes.fit_beta((found.length[inside] - low) / (high - low), found.biomass[inside])
        source = found.table
    prey = OtherPrey(
        name=name,
        biomass=_prey_biomass(tables, name, settings, years),
        min_length=low,
        max_length=high,
        size_a=shape[0],
        size_b=shape[1],
    )
    return EstimatedPrey(prey, source)


def _prey_biomass(tables: Tables, name: str, settings: Msvpa, years: range) -> Array:
    own, rows = settings.other_prey[name], tables["swept_area"]
    if own.species is None:
        tonnes = rows["whole_area_km2"].max() * own.density_t_per_km2
        return np.full((len(years), len(settings.seasons)), tonnes)
    if own.species == "others":
        named = [
            *(one.species for one in settings.stocks.values()),
            *(one.species for one in settings.biomass_predators.values()),
            *(one.species for one in settings.other_prey.values()),
        ]
        rows = rows[~rows["species"].isin(named)]
        return by_season(rows, "biomass_t", years, "other species", settings.seasons)
    biomass = swept_biomass(tables, own.species, years, seasons=settings.seasons)
    if own.young_only:
        biomass = (
            biomass
            * sizes.required_lengths(tables, own.species, years).shares(own.lengths_cm[1:])[0]
        )
    return biomass
