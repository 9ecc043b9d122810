"""Stomachs of the predators that the trawl caught, and the lengths of the prey in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.datasets.simulated.community import Community
from preystock.datasets.simulated.lengths import Fish, by_length_class, number_alike
from preystock.datasets.simulated.populations import Integers, draw_classes, weight_kg
from preystock.datasets.simulated.sizes import scatter_lengths
from preystock.datasets.simulated.trawl import Trawl, density_shares
from preystock.dynamics import Array

_MEAL_SHAPE = 1.5
# Of the prey that are not stocks, a few are measured to show each predator's taste in sizes.
_FORAGE_MEASURED = 0.1


@dataclass(frozen=True, eq=False)
class Opened:
    """One predator's stomachs. `grams` has a column for each key of the community's `columns`."""

    predator: str
    tow: Integers
    size_class: Integers
    length_cm: Array
    grams: Array
    number_at_length: Array | None = None


def prey_patches(community: Community, survey: Trawl, rng: np.random.Generator) -> Array:
    """How plentiful each prey is at each tow, for all the predators there; the mean is 1."""
    shape = community.settings.survey.diet_dispersion
    return rng.gamma(shape, 1 / shape, (len(survey.tows), len(community.columns)))


def open_stomachs(
    community: Community,
    survey: Trawl,
    patches: Array,
    predator: str,
    first_year: int,
    rng: np.random.Generator,
    caught: Fish | None = None,
) -> Opened:
    """Fill stomachs with a Poisson number of gamma meals, whose mean is the true diet.

    The fish are chosen by length class from those `caught`, or else drawn from the population.
    """
    settings, population = community.settings.predators[predator], community.species[predator]
    sampled, alike = community.years[survey.year] >= first_year, None
    if caught and (width := community.settings.survey.stomach_class_cm):
        caught = caught.only(np.flatnonzero(sampled[caught.tow]))
        fish = by_length_class(caught, width, settings.stomachs_per_tow, rng)
        tow, size, length = fish.tow, fish.size_class, fish.length_cm
        alike = number_alike(caught, fish)
    else:
        opened = np.minimum(survey.number[predator], settings.stomachs_per_tow)
        tow = np.repeat(np.arange(len(opened)), opened * sampled)
        size = draw_classes(population.thousands[survey.year[tow], survey.season[tow]], rng)
        length = scatter_lengths(settings, population.length_cm[survey.season[tow], size], rng)
    year, season = survey.year[tow], survey.season[tow]
    if community.settings.survey.local_prey:
        patches = patches * _local_prey(community, survey, predator)
    starts = [columns.start for columns in community.columns.values()]
    shares = np.add.reduceat(community.diet[predator], starts, axis=-1)[year, season, size]
    meal = np.array([community.settings.prey[community.prey_of(c)].meal for c in community.columns])
    meals = rng.poisson(shares * patches[tow] / meal)
    usual_grams = 1000 * settings.fullness * weight_kg(settings, length)
    grams = rng.gamma(meals * _MEAL_SHAPE, meal / _MEAL_SHAPE) * usual_grams[:, None]
    return Opened(predator, tow, size, np.maximum(length.round(), 1), grams.round(3), alike)


def _local_prey(community: Community, survey: Trawl, predator: str) -> Array:
    """Each prey's density at each tow, over its mean where this predator lives."""
    settings, design = community.settings, community.settings.survey
    kinds = [settings.prey[community.prey_of(column)] for column in community.columns]
    density = np.column_stack([density_shares(design, kind) for kind in kinds])
    areas = [stratum.area_km2 for stratum in design.strata.values()]
    met = (density_shares(design, settings.predators[predator]) * areas) @ density
    relative = np.divide(density, met, out=np.ones_like(density), where=met > 0)
    return relative[pd.Index([*design.strata]).get_indexer(survey.tows["stratum"])]


def stomach_table(
    community: Community, survey: Trawl, samples: Sequence[Opened], rng: np.random.Generator
) -> pd.DataFrame:
    """A row for each stomach and prey, and an `EMPTY` row for a stomach without any."""
    if not samples:
        return pd.DataFrame()
    who = np.repeat(np.arange(len(samples)), [len(sample.tow) for sample in samples])
    tow, length, grams = (
        np.concatenate([getattr(sample, field) for sample in samples])
        for field in ("tow", "length_cm", "grams")
    )
    kinds = community.settings.predators
    weight = np.concatenate([weight_kg(kinds[s.predator], s.length_cm) for s in samples])
    caught = np.concatenate([survey.number[s.predator][s.tow] for s in samples])
    grams = np.column_stack([grams, np.zeros(len(grams))])
    present = grams > 0
    present[:, -1] = ~present.any(axis=1)
    fish, column = np.nonzero(present)
    if counted := [s.number_at_length for s in samples if s.number_at_length is not None]:
        at_length = np.concatenate(counted)
    else:
        # The fish opened are a random sample of the catch, so they give its lengths too.
        sample = pd.DataFrame({"who": who, "tow": tow, "length": length})
        alike = sample.groupby(["who", "tow", "length"])["who"].transform("size").to_numpy()
        opened = sample.groupby(["who", "tow"])["who"].transform("size").to_numpy()
        at_length = (caught * alike / opened).round()
    return _at_tows(survey, tow[fish]).assign(
        stomach=_take(map(str, range(1, len(tow) + 1)), fish),
        predator=_take((sample.predator for sample in samples), who[fish]),
        predator_length_cm=length[fish],
        predator_weight_g=np.maximum(1000 * weight, 0.1).round(1)[fish],
        number_at_length=at_length[fish],
        number_in_tow=caught[fish].astype(float),
        prey=_prey_names(community, column, rng),
        prey_weight_g=grams[fish, column],
    )


def diet_means_table(stomachs: pd.DataFrame) -> pd.DataFrame:
    """The table `diet_means`, from stomachs that the dataset withholds."""
    if stomachs.empty:
        return pd.DataFrame()
    key = ["predator", "year", "season"]
    totals = stomachs.groupby(key).agg(
        stomach_weight_g=("prey_weight_g", "sum"), stomachs=("stomach", "nunique")
    )
    eaten = stomachs[stomachs["prey"] != "EMPTY"]
    means = eaten.groupby([*key, "prey"])["prey_weight_g"].sum().reset_index().join(totals, on=key)
    for column in ("prey_weight_g", "stomach_weight_g"):
        means[column] = (means[column] / means["stomachs"]).round(5)
    return means


def prey_length_table(
    community: Community, survey: Trawl, samples: Iterable[Opened], rng: np.random.Generator
) -> pd.DataFrame:
    """The table `prey_lengths`: every fish of a stock, and some of the other surveyed prey."""
    parts = [
        (sample, column, *_measure(community, survey, sample, column, rng))
        for sample in samples
        for column, name in enumerate(community.columns)
        if name in community.stocks or community.settings.prey[name].catchability
    ]
    if not parts:
        return pd.DataFrame()
    part = np.repeat(np.arange(len(parts)), [len(fish) for _, _, fish, _ in parts])
    return _at_tows(survey, np.concatenate([s.tow[fish] for s, _, fish, _ in parts])).assign(
        predator=_take((sample.predator for sample, *_ in parts), part),
        prey=_prey_names(community, np.array([column for _, column, *_ in parts])[part], rng),
        prey_length_cm=np.concatenate([lengths for *_, lengths in parts]),
        predator_length_cm=np.concatenate([s.length_cm[fish] for s, _, fish, _ in parts]),
    )


def _measure(
    community: Community, survey: Trawl, sample: Opened, column: int, rng: np.random.Generator
) -> tuple[Integers, Array]:
    """The stomach and length of each prey item, as many as make up the weight on average."""
    name, classes = [*community.columns.items()][column]
    fed = np.flatnonzero(sample.grams[:, column])
    year, season = survey.year[sample.tow[fed]], survey.season[sample.tow[fed]]
    diet = community.diet[sample.predator][year, season, sample.size_class[fed], classes]
    per_kg = diet / diet.sum(axis=1, keepdims=True) / community.menu.weight_kg[season, classes]
    expected = per_kg * sample.grams[fed, column, None] / 1000
    items = rng.poisson(expected * (1 if name in community.stocks else _FORAGE_MEASURED))
    meal, size = np.repeat(np.indices(items.shape).reshape(2, -1), items.ravel(), axis=1)
    usual = community.menu.length_cm[:, classes][season[meal], size]
    lengths = scatter_lengths(community.settings.prey[community.prey_of(name)], usual, rng)
    return fed[meal], np.maximum(lengths.round(1), 0.1)


def _at_tows(survey: Trawl, positions: Integers) -> pd.DataFrame:
    return survey.tows[["tow", "year", "season"]].take(positions).reset_index(drop=True)


def _take(names: Iterable[str], positions: Integers) -> "pd.api.extensions.ExtensionArray":
    return pd.array([*names], dtype="str").take(positions)


def _prey_names(
    community: Community, column: Integers, rng: np.random.Generator
) -> "pd.api.extensions.ExtensionArray":
    """One of each column's names; the column after the last is an empty stomach."""
    choices = [community.settings.prey[community.prey_of(c)].names for c in community.columns]
    choices.append(("EMPTY",))
    counts = np.array([len(names) for names in choices])
    chosen = (counts.cumsum() - counts)[column] + rng.integers(counts[column])
    return _take((name for names in choices for name in names), chosen)
