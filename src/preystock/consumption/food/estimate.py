"""Predators in each length class, times their mean ration of each prey, times the season's days."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.consumption.food import rations
from preystock.consumption.food.inputs import (
    Catches,
    FoodSettings,
    catches_by_class,
    class_of,
    sampled_surveys,
)
from preystock.errors import InputError
from preystock.seeds import generator
from preystock.survey.design import Array, SurveyDesign, Tables
from preystock.survey.estimates import long_table
from preystock.survey.resampling import rescaled_weights, weighted_sums

_CLASS = ["predator", "year", "season", "length_from_cm", "length_to_cm"]
_WORTH_A_WARNING = 0.05


@dataclass(frozen=True, eq=False)
class FoodEstimate:
    """`consumption` is by class and prey, `totals` by year and prey, and `variants` by method."""

    classes: pd.DataFrame
    consumption: pd.DataFrame
    totals: pd.DataFrame
    variants: pd.DataFrame
    warnings: tuple[str, ...]


def estimate_food(tables: Tables, settings: FoodSettings) -> FoodEstimate:
    """Estimate what each of `consumption.predators` eats, in the years that have its stomachs.

    It reads `strata`, `tows`, `survey_catch` and `stomachs`, and `survey_lengths` with
    `length_weight`, `prey_groups` and `conversions` if they are present.
    """
    design, every = sampled_surveys(tables, settings)
    found = set(every["prey"].unique())
    notes = [
        f"food.prey.{label}: no stomach holds {' or '.join(names)}."
        for label, names in settings.food.prey.items()
        if found.isdisjoint(names)
    ]
    parts = []
    for name in settings.consumption.predators:
        items = every[every["predator"] == name]
        if not (items["prey_weight_g"] > 0).any():
            notes.append(f"{name} has no stomachs with food in a survey, and is left out.")
            continue
        catches = catches_by_class(tables, design, name, items, settings)
        if catches.edges_cm and (unsized := items["predator_length_cm"].isna()).any():
            notes.append(f"{items['fish'][unsized].nunique()} {name} stomachs have no length.")
            items = items[~unsized]
        parts.append(_Predator(name, design, catches, items, settings).results())
        notes += [*catches.notes, *_gaps(parts[-1][2], len(settings.consumption.season_days))]
    if not parts:
        raise InputError("stomachs: every stomach of `consumption.predators` is empty.")
    frames = (pd.concat(own, ignore_index=True) for own in zip(*parts, strict=True))
    classes, consumption, totals, variants = frames
    return FoodEstimate(classes, consumption, totals, variants, tuple(notes))


def _gaps(totals: pd.DataFrame, seasons: int) -> Iterator[str]:
    for year in totals.drop_duplicates("year").to_dict("records"):
        start = f"{year['predator']}'s totals of {year['year']} cover only"
        if year["seasons"] < seasons:
            yield f"{start} {year['seasons']} of {seasons} seasons."
        if year["biomass_covered"] < 1 - _WORTH_A_WARNING:
            yield f"{start} {year['biomass_covered']:.0%} of its biomass: the rest has no stomachs."


class _Predator:
    """Arrays end in the axes survey and length class."""

    def __init__(
        self,
        name: str,
        design: SurveyDesign,
        catches: Catches,
        items: pd.DataFrame,
        settings: FoodSettings,
    ) -> None:
        self.name, self.design, self.settings, self.edges = name, design, settings, catches.edges_cm
        self.shape = (len(design.surveys), len(self.edges) + 1)
        cells = self.shape[0] * self.shape[1]
        cell = design.survey[catches.tow, None] * self.shape[1] + np.arange(self.shape[1])
        tow, amounts = catches.tow.repeat(self.shape[1]), catches.amounts.reshape(2, -1)
        self._in_the_sea = weighted_sums(cell.ravel(), tow, amounts, (cells, len(design.tows)))

        size = class_of(items["predator_length_cm"].fillna(0), self.edges)
        self.items = items.assign(
            cell=items["survey"] * self.shape[1] + size,
            unit=items.groupby(["survey", "tow"]).ngroup(),
        )
        self.fish = self.items.drop_duplicates("fish").set_index("fish")
        self.survey_of_unit = self.fish.groupby("unit")["survey"].first().factorize()[0]
        eaten = items.groupby("label")["prey_weight_g"].sum().sort_values(ascending=False)
        self.prey = eaten.index[(eaten > 0) | eaten.index.isin(settings.food.prey)]
        self.days = design.surveys["season"].map(settings.consumption.season_days).to_numpy(float)
        self.years = np.unique(items["year"])
        self.in_year = design.surveys["year"].to_numpy() == self.years[:, None]

    def results(self) -> tuple[pd.DataFrame, ...]:
        chosen = (self.settings.food.evacuation, self.settings.consumption.diet_weighting)
        means = self._means(*chosen)
        usual = means(np.ones(len(self.survey_of_unit)))
        number, kg = self._abundance(np.ones(len(self.design.tows)))
        tonnes = self._tonnes(number, usual)
        columns = {
            "abundance_millions": number / 1e6,
            "biomass_t": kg / 1e3,
            "stomachs": self._count(self.fish),
            "tows": self._count(self.fish.drop_duplicates(["cell", "unit"])),
            "bottom_temp_c": self.design.surveys[["temperature_c"]].to_numpy(),
            "stomach_weight_g": usual[-1],
            "daily_ration_g": usual[:-1].sum(axis=0),
            "food_t": tonnes.sum(axis=0),
        }
        classes = self._by_class(columns).query("abundance_millions > 0 or stomachs > 0")
        by_prey = {"prey": self.prey.to_numpy()[:, None, None], "consumption_t": tonnes}
        consumption = classes[_CLASS].merge(self._by_class(by_prey).dropna(subset="consumption_t"))

        low, high = np.quantile([*self._replicates(means, usual)], [0.05, 0.95], axis=0)
        sampled = ~np.isnan(usual[-1])
        in_use = self.in_year & sampled.any(axis=1)
        with np.errstate(invalid="ignore"):
            covered = in_use @ (kg * sampled).sum(axis=1) / (in_use @ kg.sum(axis=1))
        totals = self._by_year(
            consumption_t=self._yearly(tonnes),
            low_t=low,
            high_t=high,
            seasons=in_use.sum(axis=1),
            biomass_covered=covered,
        )
        return classes, consumption, totals, pd.concat(self._variants(number, chosen))

    def _abundance(self, tow_weights: Array) -> Array:
        return self._in_the_sea(tow_weights).reshape(2, *self.shape)

    def _means(self, evacuation: str, weighting: str) -> Callable[[Array], Array]:
        """From weights of the stomachs' tows to each prey's grams a day, and then the contents."""
        items, fish = self.items, self.fish
        if evacuation == "cylinder":
            ration = rations.cylinder(items, self.name, self.settings.food)
        else:
            ration = rations.exponential(items, self.settings.consumption.evacuation)
        grams = ration.groupby([items["fish"], items["label"]]).sum().unstack(fill_value=0)
        values = grams.reindex(index=fish.index, columns=self.prey, fill_value=0).to_numpy()
        weight = _catch_weights(fish) if weighting == "catch" else np.ones(len(fish))
        values = np.column_stack([values, fish["contents_g"], np.ones(len(fish))]).T * weight
        shape = (self.shape[0] * self.shape[1], len(self.survey_of_unit))
        sums = weighted_sums(fish["cell"].to_numpy(), fish["unit"].to_numpy(), values, shape)

        def means(unit_weights: Array) -> Array:
            totals = sums(unit_weights).reshape(-1, *self.shape)
            with np.errstate(invalid="ignore"):
                return totals[:-1] / totals[-1]

        return means

    def _tonnes(self, number: Array, means: Array) -> Array:
        return number * means[:-1] * self.days[:, None] / 1e6

    def _yearly(self, tonnes: Array) -> Array:
        """Prey by year, with a last row for all food."""
        by_prey = np.nansum(tonnes, axis=-1) @ self.in_year.T
        return np.vstack([by_prey, by_prey.sum(axis=0)])

    def _replicates(self, means: Callable[[Array], Array], usual: Array) -> Iterator[Array]:
        """A class that the drawn tows leave without stomachs keeps its observed mean."""
        for number in range(self.settings.consumption.cv_replicates):
            rng = generator(self.settings.seed, f"food of {self.name}", number)
            fish = self._abundance(rescaled_weights(self.design.variance_group, rng))[0]
            drawn = means(rescaled_weights(self.survey_of_unit, rng))
            yield self._yearly(self._tonnes(fish, np.where(np.isnan(drawn), usual, drawn)))

    def _variants(self, number: Array, chosen: tuple[str, str]) -> Iterator[pd.DataFrame]:
        rated = self.name in rations.CYLINDERS or self.name in self.settings.food.cylinder
        sized = self.fish["predator_length_cm"].notna().all()
        for evacuation in ("exponential", "cylinder")[: 1 + (rated and sized)]:
            for weighting in ("plain", "catch"):
                means = self._means(evacuation, weighting)(np.ones(len(self.survey_of_unit)))
                yield self._by_year(
                    evacuation=evacuation,
                    diet_weighting=weighting,
                    used=(evacuation, weighting) == chosen,
                    consumption_t=self._yearly(self._tonnes(number, means)),
                )

    def _count(self, rows: pd.DataFrame) -> Array:
        counts = np.bincount(rows["cell"], minlength=self.shape[0] * self.shape[1])
        return counts.reshape(self.shape).astype(float)

    def _by_class(self, columns: dict[str, Array]) -> pd.DataFrame:
        surveys = self.design.surveys
        axes = (surveys[["year"]], surveys[["season"]], [0, *self.edges], [*self.edges, np.nan])
        rows = long_table(dict(zip(_CLASS, (self.name, *axes), strict=True)) | columns)
        order = rows["season"].map(self.settings.consumption.season_times)
        rows = rows.iloc[np.lexsort([order, rows["year"]])]
        return rows[rows["year"].isin(self.years)]

    def _by_year(self, **columns: object) -> pd.DataFrame:
        prey = np.array([*self.prey, "all"])[:, None]
        rows = long_table({"predator": self.name, "year": self.years, "prey": prey, **columns})
        return rows.sort_values("year", kind="stable")


def _catch_weights(fish: pd.DataFrame) -> Array:
    """A tow's stomachs of a class together count as the fish of their lengths that it caught.

    Without a `number_at_length`, they count only as themselves.
    """
    key = [fish[name] for name in ("unit", "predator_sex", "predator_length_cm")]
    opened = fish["unit"].groupby(key, dropna=False).transform("size")
    return (fish["number_at_length"] / opened).clip(lower=1).fillna(1).to_numpy(float)
