"""The error of log consumption, by source, without that of the evacuation rate."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from preystock.consumption.by_size.length_errors import LengthErrors
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.survey.design import Array
from preystock.survey.estimates import temperature_areas

SOURCES = ("stomachs", "abundance", "temperature", "calibration", "predator_lengths")


@dataclass(frozen=True, eq=False)
class Errors:
    """Each source is a matrix of loadings, from independent normal deviates to the cells.

    The cells are those of `eaten.tonnes.ravel()`, and an unknown cell has no error.
    """

    eaten: SizeConsumption
    _variances: dict[str, Array] = field(default_factory=dict, init=False, repr=False)

    def covariance(self, weights: Any, sources: tuple[str, ...] = SOURCES) -> Array:
        """The covariance of the logarithms of sums, each a row of `weights` times the cells."""
        shares = self.shares(weights)
        covariance = np.zeros((shares.shape[0],) * 2)
        for source in sources:
            loadings = shares @ getattr(self, source)
            square = loadings @ loadings.T
            covariance += square.toarray() if sparse.issparse(square) else square
        return covariance

    def shares(self, weights: Any) -> Any:
        """Each cell's share of each of those sums."""
        parts = sparse.csr_array(weights).multiply(np.nan_to_num(self.eaten.tonnes).ravel())
        total = parts.sum(axis=1)
        return parts.multiply((1 / np.where(total > 0, total, 1))[:, None]).tocsr()

    def by_year(self, share: Array | float = 1.0, *, each: bool = True) -> Any:
        """`weights` that sum this share of each season, for `each` predator or for all together."""
        predators, years, _ = shape = self.eaten.tonnes.shape
        predator, year, _ = np.indices(shape).reshape(3, -1)
        values = np.nan_to_num(np.broadcast_to(share, shape)).ravel()
        at = (each * predator * years + year, np.arange(len(year)))
        return sparse.csr_array((values, at), (years * (predators if each else 1), len(year)))

    def drawn(self, source: str, rng: np.random.Generator) -> Array:
        """One source's multipliers of `eaten.tonnes`, which have a mean of 1."""
        loadings = getattr(self, source)
        if source not in self._variances:
            self._variances[source] = (loadings**2).sum(axis=1)
        error = loadings @ rng.standard_normal(loadings.shape[1]) - self._variances[source] / 2
        return np.exp(error).reshape(self.eaten.tonnes.shape)

    @cached_property
    def stomachs(self) -> Array:
        """The diet model's coefficients."""
        return self.slopes @ np.linalg.cholesky(self.eaten.diet.fit.covariance)

    @cached_property
    def slopes(self) -> Any:
        """The derivative of each cell's logarithm by the diet model's coefficients."""
        eaten, fit = self.eaten, self.eaten.diet.fit
        design, structure, (year, season) = eaten.survey.design, eaten.diet.structure, eaten.axes
        total = design.total(eaten.held.by_tow)
        p, survey, cm = np.nonzero(eaten.held.by_cm)
        read_at = np.zeros(eaten.held.by_cm.shape[::2], np.intp)
        for predator in eaten.lengths.catches:
            read_at[predator] = eaten.diet.read_at(predator)
        lengths = (p, survey, eaten.held.by_cm[p, survey, cm], {"cm": read_at[p, cm]})
        p, tow = np.nonzero(eaten.held.by_tow)
        of_tow = {"k": eaten.stratum[tow], "c": structure.catch_class.to_numpy()[tow, p]}
        tows = (p, design.survey[tow], eaten.held.by_tow[p, tow], of_tow)

        slopes = []
        for factor, basis in fit.design.bases.items():
            p, survey, grams, own = lengths if factor == "length" else tows
            level = structure.level(factor, {"p": p, "y": year[survey], "s": season[survey], **own})
            at = (self._cell(p, survey), level)
            shape = (eaten.tonnes.size, basis.shape[0])
            slopes.append(sparse.csr_array((grams / total[p, survey], at), shape) @ basis)
        return sparse.hstack(slopes, "csr")

    @cached_property
    def abundance(self) -> Any:
        """The survey's tows, which all predators share."""
        design, by_tow = self.eaten.survey.design, self.eaten.held.by_tow
        total = design.total(by_tow)[:, design.survey]
        loadings = self._by_tow(np.divide(by_tow, total, 0 * by_tow, where=total > 0))
        # From a CV to the SD of a logarithm.
        squared_cv = (loadings**2).sum(axis=1) + 1e-12
        return loadings.multiply(np.sqrt(np.log1p(squared_cv) / squared_cv)[:, None]).tocsr()

    @cached_property
    def temperature(self) -> Any:
        """The mean temperature of each survey."""
        eaten, design = self.eaten, self.eaten.survey.design
        area = temperature_areas(design)
        off = design.tows["bottom_temp_c"] - eaten.temperature_c[*eaten.axes][design.survey]
        share = np.divide(area, design.total(area)[design.survey], 0 * area, where=area > 0)
        sd = np.sqrt(np.nan_to_num(design.variance(share * off.fillna(0).to_numpy())))
        p, survey = np.indices((len(eaten.tonnes), len(sd))).reshape(2, -1)
        values = eaten.recipe.consumption.evacuation.beta * sd[survey]
        shape = (eaten.tonnes.size, len(sd))
        return sparse.csr_array((values, (self._cell(p, survey), survey)), shape)

    @cached_property
    def calibration(self) -> Array:
        """The gear conversions. Large fish eat the prey, so it is the weight factor's error."""
        eaten, design = self.eaten, self.eaten.survey.design
        total = design.total(eaten.held.by_tow)
        columns: dict[object, Array] = {}
        for step in eaten.survey.calibrations:
            converted = eaten.held.by_tow[step.species, step.tows]
            grams = np.bincount(design.survey[step.tows], converted, total.shape[1])
            share = np.divide(grams, total[step.species], 0 * grams, where=grams > 0)
            column = columns.setdefault((step.species, step.factor), np.zeros(eaten.tonnes.shape))
            column[step.species, *eaten.axes] += np.sqrt(np.log1p(step.weight_cv**2)) * share
        return np.reshape([*columns.values()], (len(columns), eaten.tonnes.size)).T

    @cached_property
    def lengths(self) -> LengthErrors:
        """The trial of the estimated lengths."""
        return LengthErrors.of(self.eaten)

    @cached_property
    def predator_lengths(self) -> Any:
        """The lengths of the catches that were not measured."""
        lasting, yearly = self.lengths.loadings()
        predators, years, _ = lasting.shape
        p, year, _ = np.indices(lasting.shape).reshape(3, -1)
        at = (np.tile(np.arange(len(p)), 2), np.r_[p, predators + p * years + year])
        shape = (len(p), predators * (1 + years))
        return sparse.csr_array((np.r_[lasting.ravel(), yearly.ravel()], at), shape)

    def _by_tow(self, values: Array) -> Any:
        """Loadings whose squares add up to the design's variance of each survey's total."""
        design = self.eaten.survey.design
        group = design.variance_group
        size = np.bincount(group)[group]
        means = np.array([np.bincount(group, row)[group] / size for row in values])
        deviations = (values - means) * np.sqrt(size / np.maximum(size - 1, 1))
        p, tow = np.nonzero(deviations)
        at = (self._cell(p, design.survey[tow]), tow)
        return sparse.csr_array((deviations[p, tow], at), (self.eaten.tonnes.size, len(group)))

    def _cell(self, predator: Any, survey: Any) -> Any:
        year, season = self.eaten.axes
        at = (predator, year[survey], season[survey])
        return np.ravel_multi_index(at, self.eaten.tonnes.shape)
