"""Several models of one stock side by side, on the data that they share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit
from preystock.config.models import STATE_SPACE_MODELS, WITHOUT_PREDATORS
from preystock.diagnostics.information import aic, same_data
from preystock.diagnostics.prediction import Hindcast, hindcast
from preystock.diagnostics.refits import Earlier, retrospective
from preystock.diagnostics.residual_checks import residuals
from preystock.diagnostics.statistics import mase
from preystock.diagnostics.verdict import IMPROVE, Skill, judge
from preystock.estimation.retrospective import Retrospective

_PATTERN_LEVEL = 0.05


class ModelScore(NamedTuple):
    """One model's row; docs/methods/model-comparison.md explains the columns."""

    model: str
    converged: bool
    mohns_rho_ssb: float = nan
    mase: float = nan
    mohns_rho_f: float = nan
    mohns_rho_recruits: float = nan
    peels: int = 0
    forecasts: int = 0
    failed_refits: int = 0
    patterned_series: int = 0
    tested_series: int = 0
    index_rmse: float = nan
    ssb_t: float = nan
    positive_definite: bool = False
    parameters: int = 0
    objective: float = nan
    aic: float = nan
    same_data_as: str = ""
    delta_aic: float = nan
    compared_with: str = ""
    verdict: str = ""
    reason: str = ""
    preferred: bool = False

    @property
    def skill(self) -> Skill:
        """The scores that the verdict rests on."""
        return Skill(
            self.converged, self.mohns_rho_ssb, self.mase, self.patterned_series, self.failed_refits
        )


@dataclass(frozen=True)
class Comparison:
    """Rows that `pandas.DataFrame` takes as they are, and the refits behind them by model."""

    scores: tuple[ModelScore, ...]
    retrospectives: Mapping[str, Retrospective[Fit]]
    hindcasts: Mapping[str, Hindcast]


def compare(
    fits: Mapping[str, Fit],
    peels: int = 5,
    hindcast_years: int = 5,
    *,
    earlier: Mapping[str, Earlier] | None = None,
    seed: int = 1,
    workers: int = 1,
) -> Comparison:
    """Score each fit. Those named as the workflow names its models also get the verdict.

    `earlier` has, for a model with predators, the way to build it without the later stomachs.
    """
    rows, retrospectives, hindcasts = {}, {}, {}
    for name, fit in fits.items():
        row = ModelScore(name, fit.converged, objective=fit.objective)
        if fit.converged:
            shorter = cache(earlier[name]) if earlier and name in earlier else None
            retrospectives[name] = retrospective(fit, peels, earlier=shorter, workers=workers)
            hindcasts[name] = hindcast(fit, hindcast_years, earlier=shorter, workers=workers)
            row = _with_refits(row, retrospectives[name], hindcasts[name])
            row = _with_fit(row, fit, seed)
        rows[name] = row
    scores = _with_verdicts(_with_aic_differences(rows, fits))
    return Comparison(tuple(scores.values()), retrospectives, hindcasts)


def _with_refits(row: ModelScore, peeled: Retrospective[Fit], ahead: Hindcast) -> ModelScore:
    values = [(one.observed, one.predicted, one.previous) for one in ahead.forecasts]
    return row._replace(
        mohns_rho_ssb=peeled.rho["ssb"],
        mohns_rho_f=peeled.rho["f"],
        mohns_rho_recruits=peeled.rho["recruits"],
        mase=mase(*np.log(values).T) if values else nan,
        peels=len(peeled.peels.results),
        forecasts=len(values),
        failed_refits=len(peeled.peels.failures) + len(ahead.runs.failures),
    )


def _with_fit(row: ModelScore, fit: Fit, seed: int) -> ModelScore:
    found = residuals(fit, seed=seed)
    # Only some models have consumption, and F follows the totals of catch.
    shared = [
        test
        for test in found.tests
        if test.kind == "index" or (test.kind != "consumption" and test.quantity != "total")
    ]
    indices = [one.residual for one in found.totals if one.kind == "index"]
    return row._replace(
        patterned_series=sum(test.p_value < _PATTERN_LEVEL for test in shared),
        tested_series=len(shared),
        index_rmse=float(np.sqrt(np.nanmean(np.square(indices)))) if indices else nan,
        ssb_t=float(fit.state.ssb[-1]),
        positive_definite=fit.positive_definite,
        parameters=int(fit.parameters.estimated.sum()),
        aic=aic(fit),
    )


def _with_aic_differences(
    rows: dict[str, ModelScore], fits: Mapping[str, Fit]
) -> dict[str, ModelScore]:
    scored = [name for name, row in rows.items() if isfinite(row.aic)]
    for name in scored:
        others = [other for other in scored if other != name and same_data(fits[name], fits[other])]
        if others:
            lowest = min(rows[one].aic for one in (name, *others))
            rows[name] = rows[name]._replace(
                same_data_as="; ".join(others), delta_aic=rows[name].aic - lowest
            )
    return rows


def _with_verdicts(rows: dict[str, ModelScore]) -> dict[str, ModelScore]:
    candidates = [name for name in WITHOUT_PREDATORS.values() if name in rows]
    for name, without in WITHOUT_PREDATORS.items():
        if name in rows and without in rows:
            finding, reason = judge(rows[without].skill, rows[name].skill)
            rows[name] = rows[name]._replace(compared_with=without, verdict=finding, reason=reason)
            candidates += [name] * (finding == IMPROVE)
    if usable := [name for name in candidates if rows[name].converged]:
        best = max(usable, key=lambda name: (name in STATE_SPACE_MODELS, name in WITHOUT_PREDATORS))
        rows[best] = rows[best]._replace(preferred=True)
    return rows
