"""Several models of one stock side by side, on the data that they share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from math import isfinite, nan
from typing import TYPE_CHECKING, NamedTuple

from preystock.catch_at_age import Fit, dropped_by_convention
from preystock.config.models import WITHOUT_PREDATORS
from preystock.diagnostics.checks import CHECKS
from preystock.diagnostics.checks.base import Frames, as_stored, succeeded
from preystock.diagnostics.checks.hindcast import pooled_mase
from preystock.diagnostics.checks.residuals import LEVEL
from preystock.diagnostics.checks.retrospective import peel_errors
from preystock.diagnostics.information import aic, same_data
from preystock.diagnostics.prediction import Hindcast
from preystock.diagnostics.refits import Earlier
from preystock.diagnostics.verdict import Skill, judge, recommended
from preystock.estimation.retrospective import Retrospective

if TYPE_CHECKING:
    import pandas as pd

# The table of each check that the scores come from.
SCORED = {"retrospective": "retrospective", "hindcast": "hindcast", "residuals": "runs_tests"}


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
    peel_error_ssb: float = nan
    objections: str = ""

    @property
    def skill(self) -> Skill:
        """The scores that the verdict rests on."""
        return Skill(
            self.converged, self.mohns_rho_ssb, self.mase, self.patterned_series, self.failed_refits
        )


@dataclass(frozen=True)
class Comparison:
    """Rows that `pandas.DataFrame` takes as they are, and by model what lies behind them."""

    scores: tuple[ModelScore, ...]
    retrospectives: Mapping[str, Retrospective[Fit]]
    hindcasts: Mapping[str, Hindcast]
    tables: Mapping[str, Frames] = field(default_factory=dict)

    @property
    def recommended(self) -> str | None:
        """The model that the scores recommend, if they recommend any."""
        return next((row.model for row in self.scores if row.preferred), None)


def compare(
    fits: Mapping[str, Fit],
    peels: int = 5,
    hindcast_years: int = 5,
    *,
    earlier: Mapping[str, Earlier] | None = None,
    seed: int = 1,
    workers: int = 1,
    known: Mapping[str, Frames] | None = None,
) -> Comparison:
    """Score each fit, and recommend one or none. Give the simplest first.

    Those named as the workflow names its models also get the verdict on predators. `earlier` has,
    for a model with predators, the way to build it without the later stomachs. `known` has the
    tables of checks that need not be run again.
    """
    rows, tables, results = {}, {}, {check: {} for check in SCORED}  # type: ignore[var-annotated]
    for name, fit in fits.items():
        rows[name] = ModelScore(name, fit.converged, objective=fit.objective)
        if not fit.converged:
            continue
        shorter = cache(earlier[name]) if earlier and name in earlier else None
        options = {
            "retrospective": {"peels": peels, "earlier": shorter},
            "hindcast": {"years": hindcast_years, "earlier": shorter},
        }
        tables[name] = own = dict((known or {}).get(name, {}))
        for check in (check for check, table in SCORED.items() if table not in own):
            result = CHECKS[check](fit, seed=seed, workers=workers, **options.get(check, {}))
            results[check][name] = result
            own |= as_stored(CHECKS[check].tabulate(result))
        rows[name] = _scored(rows[name], fit, own)
    scores = _with_verdicts(_with_aic_differences(rows, fits))
    scores = _with_recommendation(scores, fits, tables)
    return Comparison(tuple(scores.values()), results["retrospective"], results["hindcast"], tables)


def _scored(row: ModelScore, fit: Fit, tables: Frames) -> ModelScore:
    peels, forecasts, tests = (tables[name] for name in SCORED.values())
    errors = peel_errors(peels)
    rho = errors.mean(skipna=False)
    # Only some models have consumption, and F follows the totals of catch.
    of_ages = (tests.kind != "consumption") & (tests.quantity != "total")
    shared = tests[(tests.kind == "index") | of_ages]
    return row._replace(
        mohns_rho_ssb=float(rho.ssb_t),
        mohns_rho_f=float(rho.f),
        mohns_rho_recruits=float(rho.recruits),
        peel_error_ssb=float(errors["ssb_t"].abs().mean()),
        mase=pooled_mase(forecasts),
        peels=len(errors),
        forecasts=len(succeeded(forecasts)),
        failed_refits=int(peels.failure.notna().sum() + forecasts.failure.notna().sum()),
        patterned_series=int((shared.p_value < LEVEL).sum()),
        tested_series=len(shared),
        index_rmse=_rmse(tests[(tests.kind == "index") & (tests.quantity == "total")]),
        ssb_t=float(fit.state.ssb[-1]),
        positive_definite=fit.positive_definite,
        parameters=int(fit.parameters.estimated.sum()),
        aic=aic(fit),
    )


def _rmse(tests: pd.DataFrame) -> float:
    return float(((tests.n * tests.rmse**2).sum() / tests.n.sum()) ** 0.5) if len(tests) else nan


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
    for name, without in WITHOUT_PREDATORS.items():
        if name in rows and without in rows:
            finding, reason = judge(rows[without].skill, rows[name].skill)
            rows[name] = rows[name]._replace(compared_with=without, verdict=finding, reason=reason)
    return rows


def _with_recommendation(
    rows: dict[str, ModelScore], fits: Mapping[str, Fit], tables: Mapping[str, Frames]
) -> dict[str, ModelScore]:
    for name, row in rows.items():
        rows[name] = row._replace(objections="; ".join(_objections(name, fits, tables)))
    if best := recommended({name: row.skill for name, row in rows.items() if not row.objections}):
        rows[best] = rows[best]._replace(preferred=True)
    return rows


def _objections(name: str, fits: Mapping[str, Fit], tables: Mapping[str, Frames]) -> Iterator[str]:
    """Why a model cannot be recommended, whatever the others score."""
    from preystock.advice.supply import supply_of
    from preystock.catch_at_age.cautions import missed_catch, unseen_spawners
    from preystock.catch_at_age.predation import scale_conflicts

    if not (fit := fits[name]).converged:
        yield "it did not converge"
        return
    peeled, ahead = (
        CHECKS[one].judge(tables[name]).passed for one in ("retrospective", "hindcast")
    )
    supply = supply_of(name, fits)
    faults = {
        "it has no peels": peeled is None,
        "it fails the retrospective": peeled is False,
        "it fails the hindcast": ahead is False,
        "some parameters are undetermined": fit.undetermined,
        "it misses the catch": missed_catch(fit),
        "much of its SSB is old fish that the fishery hardly sees": unseen_spawners(fit, name),
        "its conventions drop a prior or data": dropped_by_convention(fit),
        "consumption exceeds the supply": supply is not None and supply["exceeds"].any(),
        "it conflicts with the stomachs": scale_conflicts(fit),
    }
    yield from (fault for fault, found in faults.items() if found)
