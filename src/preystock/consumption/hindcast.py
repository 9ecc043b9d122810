"""Consumption before the stomachs, from its regression on predator biomass."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from preystock.survey.design import Array

MIN_YEARS = 3


@dataclass(frozen=True)
class Regression:
    """Tonnes eaten on tonnes of predators.

    Through the origin `r_squared` is uncentred, and so is higher for a fit that is no better.
    `residual_cv` is the residual standard deviation over the root mean square of the fitted values.
    """

    intercept_t: float
    slope: float
    slope_se: float
    r_squared: float
    residual_cv: float
    years: int

    def predict(self, biomass_t: Array) -> Array:
        return self.intercept_t + self.slope * biomass_t


def regress(biomass_t: Array, consumption_t: Array, form: str) -> Regression:
    """Least squares through the `origin` or with an `intercept`; NaN if it is not determined."""
    has_intercept = form == "intercept"
    if len(biomass_t) < MIN_YEARS or not np.ptp(biomass_t) + (not has_intercept) * biomass_t[0]:
        return Regression(np.nan, np.nan, np.nan, np.nan, np.nan, len(biomass_t))
    x = biomass_t - has_intercept * biomass_t.mean()
    y = consumption_t - has_intercept * consumption_t.mean()
    slope = x @ y / (x @ x)
    residual = y - slope * x
    variance = residual @ residual / (len(x) - 1 - has_intercept)
    with np.errstate(invalid="ignore"):
        return Regression(
            intercept_t=has_intercept * (consumption_t.mean() - slope * biomass_t.mean()) + 0.0,
            slope=slope,
            slope_se=np.sqrt(variance / (x @ x)),
            r_squared=1 - residual @ residual / (y @ y),
            residual_cv=np.sqrt(variance / np.mean((consumption_t - residual) ** 2)),
            years=len(x),
        )


def annual_biomass(seasonal_t: Array, surveyed: NDArray[np.bool_]) -> Array:
    """The mean of the seasons, in every year; the arguments are year by season.

    In a year that lacks a survey, each season is divided by its usual ratio to the mean. A year
    with none is interpolated, or takes the nearest year's value at either end.
    """
    has_any = surveyed.any(axis=1)
    if not has_any.any():
        return np.full(len(seasonal_t), np.nan)
    corrected = np.where(surveyed, seasonal_t / season_ratios(seasonal_t, surveyed), 0)
    lone = corrected.sum(axis=1) / np.maximum(surveyed.sum(axis=1), 1)
    annual = np.where(surveyed.all(axis=1), seasonal_t.mean(axis=1), lone)
    year = np.arange(len(annual))
    return np.interp(year, year[has_any], annual[has_any])


def season_ratios(seasonal_t: Array, surveyed: NDArray[np.bool_]) -> Array:
    """Each season's biomass over the mean of the seasons, in the years that have them all."""
    totals = seasonal_t[surveyed.all(axis=1)].sum(axis=0)
    return totals / totals.mean() if totals.all() else np.ones(len(totals))
