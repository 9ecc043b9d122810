"""Predator numbers, biomass and temperature, under any weighting of the survey's tows."""

import numpy as np

from preystock.consumption.recipe import Recipe
from preystock.errors import InputError
from preystock.survey.catches import tow_catches
from preystock.survey.design import Array, Tables, survey_design
from preystock.survey.estimates import temperature_areas
from preystock.survey.resampling import weighted_sums


class PredatorSurvey:
    """Results end in the axes year and season, and are NaN where there was no survey."""

    def __init__(self, tables: Tables, recipe: Recipe) -> None:
        self.design = design = survey_design(_own_tows(tables, recipe), recipe.survey)
        self._shape = (len(recipe.span), len(recipe.seasons))
        self._year = design.surveys["year"].to_numpy() - recipe.span[0]
        self._season = design.surveys["season"].map(recipe.seasons.index).to_numpy()
        self.area_share = np.nan_to_num(self._on_grid(design.surveys["area_share"].to_numpy()))
        self._lay_out_catches(tables, recipe)
        self._lay_out_temperatures(recipe)

    def totals(self, tow_weights: Array, factor_errors: Array | None = None) -> Array:
        """Numbers and kilograms, by predator; `factor_errors` are from `calibration_errors`."""
        parts = self._parts(tow_weights)
        if factor_errors is not None:
            parts = parts * np.exp(np.log(factor_errors) @ self._calibrated)
        sums = [np.bincount(self._part_of, kind, self._cells) for kind in parts]
        return self._on_grid(np.reshape(sums, (2, -1, len(self._year))))

    def temperature(self, tow_weights: Array) -> Array:
        """Mean bottom temperature; NaN also if none of the tows with weight has one."""
        degrees, area = self._temperature(tow_weights)
        with np.errstate(invalid="ignore"):
            return self._on_grid(degrees / area)

    def _lay_out_catches(self, tables: Tables, recipe: Recipe) -> None:
        """Split each predator's total in each survey into parts that share their calibrations."""
        design, settings = self.design, recipe.consumption
        self.catches = catches = tow_catches(tables, design, recipe.survey, settings.predators)
        self.calibrations = catches.calibrations
        self._cells = len(settings.predators) * len(design.surveys)
        cell = np.arange(len(settings.predators))[:, None] * len(design.surveys) + design.survey
        part = cell.copy()
        for step in self.calibrations:
            renumbered = np.unique(part[step.species, step.tows], return_inverse=True)[1]
            part[step.species, step.tows] = part.max() + 1 + renumbered
        self._part_of = np.zeros(part.max() + 1, np.intp)
        self._part_of[part] = cell
        self._calibrated = np.zeros((len(self.calibrations), len(self._part_of)))
        for at, step in enumerate(self.calibrations):
            self._calibrated[at, part[step.species, step.tows]] = 1

        amounts = np.array([catches.number, catches.weight_kg])
        _require_known(amounts, settings.predators)
        predator, tow = np.nonzero(amounts.any(axis=0))
        caught = np.array([settings.catchability.get(name, 1.0) for name in settings.predators])
        raised = amounts[:, predator, tow] * design.expansion[tow] / caught[predator]
        shape = (len(self._part_of), len(design.tows))
        self._parts = weighted_sums(part[predator, tow], tow, raised, shape)

    def _lay_out_temperatures(self, recipe: Recipe) -> None:
        design, area = self.design, temperature_areas(self.design)
        for at, name in enumerate(recipe.seasons):
            if not design.total(area)[self._season == at].any():
                raise InputError(
                    f"tows, column bottom_temp_c: no {name} tow in the strata in use has a "
                    "temperature, on which the evacuation rate depends. Fill it in."
                )
        values = np.array([area * design.tows["bottom_temp_c"].fillna(0).to_numpy(), area])
        shape = (len(design.surveys), len(area))
        self._temperature = weighted_sums(design.survey, np.arange(len(area)), values, shape)

    def _on_grid(self, by_survey: Array) -> Array:
        grid = np.full((*by_survey.shape[:-1], *self._shape), np.nan)
        grid[..., self._year, self._season] = by_survey
        return grid


def _own_tows(tables: Tables, recipe: Recipe) -> Tables:
    tows, span = tables["tows"], recipe.span
    tows = tows[tows["year"].between(span[0], span[-1]) & tows["season"].isin(recipe.seasons)]
    if absent := set(recipe.seasons) - set(tows["season"].unique()):
        raise InputError(
            f"tows: there are none in {' or '.join(sorted(absent))} of {span[0]}–{span[-1]}. Check "
            "the stock's years, and list only the surveyed seasons in `consumption.season_days`."
        )
    return {**tables, "tows": tows}


def _require_known(amounts: Array, predators: tuple[str, ...]) -> None:
    for kind, predator in np.argwhere(np.isnan(amounts).any(axis=-1)):
        raise InputError(
            f"survey_catch, column {('number', 'weight_kg')[kind]}: it is blank in every catch of "
            f"{predators[predator]}. Fill it in for some, or remove that predator."
        )
