"""Put the estimated inputs together as a community, with a record of what each rests on."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from preystock.config.msvpa import Msvpa
from preystock.msvpa.community import (
    AgedStock,
    BiomassPredator,
    Community,
    Feeding,
    SizeClass,
)
from preystock.msvpa.inputs import biomass, sizes, stomachs
from preystock.msvpa.inputs.stocks import Tables, aged_stock
from preystock.msvpa.iteration import single_species_vpa

# Stomachs of the plus group are those up to this multiple of its mean length.
_PLUS_GROUP_REACH = 1.5


@dataclass(frozen=True)
class Inputs:
    """A community, and tables of its predator classes, their prey ranks, and the other prey."""

    community: Community
    classes: pd.DataFrame
    ranks: pd.DataFrame
    other_prey: pd.DataFrame


@dataclass(frozen=True)
class _Class:
    """One predator class's feeding, and its record."""

    predator: str
    number: int
    label: str
    lengths: tuple[float, float]
    feeding: Feeding
    diet: stomachs.ClassDiet
    size_preference_of: str
    prey_measured: int
    share: float = np.nan
    share_from: str = ""


@dataclass(frozen=True)
class _Evidence:
    """What every predator's inputs are drawn from. `available` is each prey's mean biomass."""

    tables: Tables
    settings: Msvpa
    years: range
    names: stomachs.PreyNames
    available: Mapping[str, float]


def estimate_inputs(tables: Tables, settings: Msvpa) -> Inputs:
    """`tables` holds raw tables, `swept_area`, `swept_area_by_region` and `temperature`."""
    years = range(settings.years[0], settings.years[1] + 1)
    stocks = [aged_stock(tables, name, own, years) for name, own in settings.stocks.items()]
    names = stomachs.prey_names(tables, settings)
    others = [
        biomass.other_prey(tables, name, settings, years, names.get(name, frozenset()))
        for name in settings.other_prey
    ]
    available = {one.prey.name: float(one.prey.biomass.mean()) for one in others}
    for stock in stocks:
        numbers = single_species_vpa(tuple(years), stock).numbers
        available[stock.name] = float((numbers * stock.weight).sum(axis=1).mean())
    evidence = _Evidence(tables, settings, years, names, available)
    classes = {stock.name: _age_classes(evidence, stock) for stock in stocks}
    classes |= {name: _size_classes(evidence, name) for name in settings.biomass_predators}
    community = Community(
        years=tuple(years),
        season_days=tuple(settings.seasons.values()),
        temperature=biomass.by_season(
            tables["temperature"], "bottom_temp_c", years, "temperature", settings.seasons
        ),
        stocks=tuple(
            replace(stock, feeding=tuple(one.feeding for one in classes[stock.name]))
            for stock in stocks
        ),
        biomass_predators=tuple(
            _biomass_predator(evidence, name, classes[name]) for name in settings.biomass_predators
        ),
        other_prey=tuple(one.prey for one in others),
    )
    every = [one for own in classes.values() for one in own]
    return Inputs(
        community,
        pd.DataFrame(_class_row(one, settings.seasons) for one in every),
        pd.DataFrame([row for one in every for row in _rank_rows(one)]),
        _prey_table(others),
    )


def _classes(
    evidence: _Evidence,
    name: str,
    species: str,
    regions: tuple[str, ...] | None,
    lengths: Mapping[str, tuple[float, float]],
) -> Iterator[_Class]:
    settings, tables = evidence.settings, evidence.tables
    own = settings.diets[name]
    analogue = own.size_preference_of or species
    size_a, size_b, measured = sizes.size_preference(tables, analogue, settings.min_prey_lengths)
    sampled = stomachs.predator_stomachs(tables, species, regions, evidence.years, evidence.names)
    overlap = {
        prey: tuple(by_season.get(season, 1.0) for season in settings.seasons)
        for prey, by_season in own.overlap.items()
    }
    for number, (label, span) in enumerate(lengths.items(), 1):
        diet = sampled.of_class(*span, settings.min_stomachs, settings.seasons)
        feeding = Feeding(
            evac_alpha=settings.evacuation.alpha,
            evac_beta=settings.evacuation.beta,
            stomach=diet.stomach,
            size_a=size_a,
            size_b=size_b,
            rank=stomachs.electivity_ranks(
                diet.shares, evidence.available, evidence.names
            ).to_dict(),
            overlap=overlap,
        )
        yield _Class(name, number, label, span, feeding, diet, analogue, measured)


def _age_classes(evidence: _Evidence, stock: AgedStock) -> list[_Class]:
    """An age's stomachs are those from its mean length to that of the next age."""
    if stock.name not in evidence.settings.diets:
        return []
    starts = np.maximum.accumulate(stock.length.mean(axis=0)).tolist()
    spans = pairwise([*starts, _PLUS_GROUP_REACH * starts[-1]])
    lengths = {f"age {age}": span for age, span in zip(stock.ages, spans, strict=True)}
    species = evidence.settings.stocks[stock.name].species
    return list(_classes(evidence, stock.name, species, None, lengths))


def _size_classes(evidence: _Evidence, name: str) -> list[_Class]:
    own = evidence.settings.biomass_predators[name]
    found = sizes.required_lengths(evidence.tables, own.species, evidence.years)
    lengths = {f"{low} to {high} cm": (low, high) for low, high in pairwise(own.length_edges_cm)}
    classes = _classes(evidence, name, own.species, own.regions, lengths)
    shares = found.shares(own.length_edges_cm[1:-1]).tolist()
    return [
        replace(one, share=share, share_from=found.table)
        for one, share in zip(classes, shares, strict=True)
    ]


def _biomass_predator(evidence: _Evidence, name: str, classes: list[_Class]) -> BiomassPredator:
    own = evidence.settings.biomass_predators[name]
    swept = biomass.swept_biomass(
        evidence.tables, own.species, evidence.years, own.regions, evidence.settings.seasons
    )
    feeding = tuple(
        SizeClass(**vars(one.feeding), min_length=low, max_length=high, share=one.share)
        for one, (low, high) in zip(classes, pairwise(own.length_edges_cm), strict=True)
    )
    return BiomassPredator(
        name=name, biomass=swept.mean(axis=1) / own.catchability, feeding=feeding
    )


def _class_row(one: _Class, seasons: Iterable[str]) -> dict[str, Any]:
    return {
        "predator": one.predator,
        "class": one.number,
        "label": one.label,
        "min_length_cm": one.lengths[0],
        "max_length_cm": one.lengths[1],
        "biomass_share": one.share,
        "share_from": one.share_from,
        **{f"{s}_stomach": full for s, full in zip(seasons, one.feeding.stomach, strict=True)},
        "stomachs": one.diet.stomachs,
        "sample": one.diet.sample,
        "size_a": one.feeding.size_a,
        "size_b": one.feeding.size_b,
        "size_preference_of": one.size_preference_of,
        "prey_measured": one.prey_measured,
    }


def _rank_rows(one: _Class) -> Iterator[dict[str, Any]]:
    for prey, share in one.diet.shares.items():
        rank = one.feeding.rank.get(prey, 0)
        yield {
            "predator": one.predator,
            "class": one.number,
            "prey": prey,
            "stomach_share": share,
            "rank": rank,
        }


def _prey_table(others: list[biomass.EstimatedPrey]) -> pd.DataFrame:
    prey = [one.prey for one in others]
    return pd.DataFrame(
        {
            "prey": [one.name for one in prey],
            "mean_biomass_t": [one.biomass.mean() for one in prey],
            "min_length_cm": [one.min_length for one in prey],
            "max_length_cm": [one.max_length for one in prey],
            "size_a": [one.size_a for one in prey],
            "size_b": [one.size_b for one in prey],
            "shape_from": [one.shape_from for one in others],
        }
    )
