"""New observations for self-tests and closed loops, drawn by a fit's own likelihood."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.observations import Observations, observations, with_data
from preystock.catch_at_age.results import Fit
from preystock.config.likelihoods import LOGISTIC_NORMALS, Likelihood
from preystock.dynamics import Array, Values
from preystock.estimation.parameters import Mask

# The likelihood takes a smaller share to be an age that was not seen.
_SMALLEST_SHARE = 1e-14


@dataclass(frozen=True)
class Scatter:
    """How a series' observations lie about their expectation.

    `dispersion` is exp(theta). Expected totals are medians, unless `bias_corrected`.
    """

    likelihood: Likelihood = "multinomial"
    dispersion: float = inf
    bias_corrected: bool = False

    def totals(self, expected: Values, sd: Values, rng: np.random.Generator) -> Values:
        """Draw lognormal totals."""
        noise = sd * rng.standard_normal(np.shape(expected))
        return expected * np.exp(noise - self.bias_corrected * sd**2 / 2)

    def ages(
        self,
        expected: Array,
        size: float,
        seen: Mask,
        rng: np.random.Generator,
        *,
        fish: Array | None = None,
    ) -> Array:
        """Draw a composition about the `expected` one; both are on any scale.

        A logistic normal has no zeros, and so covers only the ages `seen`. Given a uniform number
        for each of the `fish`, counts follow from those, so that like stocks give like samples.
        """
        if self.likelihood in LOGISTIC_NORMALS:
            exact = int(self.likelihood == "logistic_normal_miss0")
            noise = rng.normal(0, self.dispersion / np.sqrt(size), seen.sum() - exact)
            drawn, shares = expected[seen] * np.exp(np.pad(noise, (0, exact))), np.zeros(len(seen))
            shares[seen] = np.maximum(drawn / drawn.sum(), _SMALLEST_SHARE)
            return shares
        shares = expected / expected.sum()
        if self.likelihood == "dirichlet_multinomial":
            shares[shares > 0] = rng.dirichlet(self.dispersion * shares[shares > 0])
        if fish is None:
            return rng.multinomial(max(1, round(size)), shares).astype(float)
        ages = np.searchsorted(shares.cumsum()[:-1], fish, side="right")
        return np.bincount(ages, minlength=len(shares)).astype(float)


@dataclass(frozen=True, eq=False)
class Sampled:
    """A series as it is fitted, by year. `kept` marks those of its own ages that it can hold.

    `sd` is that of the log total, and NaN in a year in which none is fitted. A year whose size is
    0 has no composition.
    """

    series: Observations
    sd: Array
    sizes: Array
    kept: Array
    scatter: Scatter

    @classmethod
    def as_stated(cls, series: Observations) -> Sampled:
        """Return a series with its stated CVs and multinomial ages, as under ASAP's objectives."""
        data = series.data
        # An emphasis multiplies a term, and so divides the variance that a CV stands for.
        sd = series.sigma / (1 if data.cv is None else np.sqrt(data.emphasis or np.nan))
        kept = np.ones_like(series.proportions[:, series.ages])
        sizes = data.sample_size * series.aged
        return cls(series, np.where(data.observed > 0, sd, np.nan), sizes, kept, Scatter())

    def redrawn(self, rng: np.random.Generator) -> dict[str, Any]:
        """Return new fields for the series, drawn about its predictions."""
        series, expected = self.series, self.series.prediction
        totals = self.scatter.totals(expected.total, self.sd, rng)
        changes: dict[str, Any] = {"observed": np.where(self.sd > 0, totals, series.data.observed)}
        if self.sizes.any():
            changes["composition"] = drawn = np.zeros_like(series.proportions)
            shares = expected.proportions[:, series.ages] * self.kept
            seen = series.proportions[:, series.ages] * self.kept > 0
            for y in np.flatnonzero(self.sizes).tolist():
                drawn[y, series.ages] = self.scatter.ages(shares[y], self.sizes[y], seen[y], rng)
        return changes


def sampled_series(fit: Fit) -> Iterator[Sampled]:
    """Yield every series but those whose likelihood is a process's own."""
    if not (settings := fit.model.state_space):
        yield from map(Sampled.as_stated, observations(fit))
        return
    from preystock.catch_at_age.state_space.sampling_laws import sampling_laws

    for series, data, _, dispersion in sampling_laws(fit):
        sd = np.where(data.known, np.sqrt(data.variance), np.nan)
        scatter = Scatter(data.kind, dispersion, settings.bias_correct_observation)
        yield Sampled(series, sd, data.sizes, data.kept, scatter)


def simulated_data(fit: Fit, rng: np.random.Generator) -> Model:
    """Return the model with data drawn about its predictions; gaps and zeros stay as they are."""
    drawn = {id(one.series.data): one.redrawn(rng) for one in sampled_series(fit)}
    return with_data(fit, lambda series: drawn.get(id(series.data), {}))
