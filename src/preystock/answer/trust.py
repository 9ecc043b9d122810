"""How far the answer can be trusted, from every check on the model that gives it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from preystock.answer.advised import Advised
from preystock.answer.evidence import Evidence
from preystock.assessment.conventional import NO_INDEX
from preystock.assessment.fitting import SECOND_MINIMUM
from preystock.assessment.predation_process import COUNTED_TWICE
from preystock.catch_at_age import dropped_by_convention
from preystock.catch_at_age.cautions import missed_catch, survival_gain, unseen_spawners
from preystock.config.assessment import COMPARED_TABLES
from preystock.config.diagnostics import DIAGNOSTICS
from preystock.config.models import PREDATION, PREDATOR_MODELS, STATE_SPACE_PREDATION
from preystock.diagnostics.checks import CHECKS
from preystock.diagnostics.checks.base import RESULTS, Frames
from preystock.diagnostics.comparison import SCORED
from preystock.diagnostics.profiling import INTERVAL_RISE
from preystock.diagnostics.verdict import MASE_MARGIN, RHO_MARGIN
from preystock.words import in_words, listed, number, some, thousand_tonnes

TOO_UNCERTAIN = "Too uncertain to set a quota"
CAUTION = "Use with caution"
UNCHECKED = "Unchecked"
NO_DOUBT = "None of the checks raised a doubt"
NOT_RUN = "not run"

WIDE_SSB_RATIO = 3
WIDE_CV = 0.5
_WIDE_CATCH_RATIO = 2
_ON_THE_CONSOLE = 3


class Outcome(NamedTuple):
    """`result` is passes, FAILS, not judged or not run. A `grave` failure bars a quota."""

    check: str
    result: str
    finding: str = ""
    grave: bool = False


@dataclass(frozen=True)
class Trust:
    """The outcome of every check on one `model`. As a string, it is the report's paragraph."""

    model: str
    outcomes: tuple[Outcome, ...]

    @property
    def failed(self) -> list[Outcome]:
        """The checks that failed, the grave ones first."""
        failed = (one for one in self.outcomes if one.result == RESULTS[False])
        return sorted(failed, key=lambda one: not one.grave)

    @property
    def not_run(self) -> list[str]:
        """The names of the checks that did not run."""
        return [one.check for one in self.outcomes if one.result == NOT_RUN]

    @property
    def grade(self) -> str:
        """One of four. Without a retrospective, a model that fails nothing is still unchecked."""
        if self.failed:
            return TOO_UNCERTAIN if self.failed[0].grave else CAUTION
        peeled = (CHECKS["retrospective"].title, RESULTS[True])
        return NO_DOUBT if any(one[:2] == peeled for one in self.outcomes) else UNCHECKED

    @property
    def warning(self) -> str:
        """One line for the console, if any check failed."""
        first, rest = self.failed[:_ON_THE_CONSOLE], len(self.failed[_ON_THE_CONSOLE:])
        more = [f"The report has {rest} more."] * bool(rest)
        return " ".join([f"{self.grade}.", *(one.finding for one in first), *more]) if first else ""

    @property
    def table(self) -> pd.DataFrame:
        """A row for each check."""
        return pd.DataFrame(self.outcomes).assign(model=self.model, grade=self.grade)

    def __str__(self) -> str:
        sentences = [f"{self.grade}.", *(one.finding for one in self.failed)]
        if self.grade == NO_DOUBT:
            sentences.append(
                "They cannot detect an error in the scale of catch, consumption or natural "
                "mortality."
            )
        if self.not_run:
            sentences.append(f"Not run: {listed(self.not_run)}.")
        return " ".join(sentences)


def trust_in(stock: Advised, base: str) -> Trust:
    """Judge the answer that the stock has with this base model."""
    model = stock.lead if base == stock.base else base
    outcomes = [_convergence(stock, base, model)]
    if stock.fits[model].converged:
        outcomes += [*_of_the_fit(stock, model), *_diagnostics(stock, model)]
        outcomes.append(sensitivity(stock, model))
    if len(stock.fits) > 1 and model in stock.converged:
        outcomes.append(_judged("Other models", " ".join(_disagreements(stock, model))))
    return Trust(model, tuple(outcomes))


def _judged(check: str, doubt: str, *, grave: bool = False) -> Outcome:
    return Outcome(check, RESULTS[not doubt], doubt, grave and bool(doubt))


def _convergence(stock: Evidence, base: str, shown: str) -> Outcome:
    fit, doubt = stock.fit(base), ""
    if not fit.converged:
        instead = f", so the {in_words(shown)} model is shown in its place"
        doubt = f"The base model, {in_words(base)}, did not converge{instead * (shown != base)}."
    elif fit.undetermined:
        doubt = f"The data do not determine {len(fit.undetermined)} of the parameters."
    return _judged("Convergence", doubt, grave=True)


def _of_the_fit(stock: Evidence, model: str) -> Iterator[Outcome]:
    fit = stock.fits[model]
    yield _judged("Fit to the catch", missed_catch(fit))
    if (reasons := stock.exploratory(model)) or model in PREDATOR_MODELS:
        doubt = f"The advice is exploratory: {listed(reasons)}." * bool(reasons)
        known = reasons or stock.supply(model) is not None
        check = "Grounds for advice"
        yield _judged(check, doubt, grave=True) if known else Outcome("Supply of prey", NOT_RUN)
    unseen = "Much of the SSB is old fish that the fishery hardly sees."
    yield _judged("Plus group", unseen * bool(unseen_spawners(fit, model)), grave=True)
    yield _precision(stock, model)
    if fit.model.state_space:
        yield _judged("Priors and data in use", " ".join(dropped_by_convention(fit)))
        yield _judged("Errors in survival", survival_gain(fit))
    if not fit.model.indices:
        yield _judged("Indices", NO_INDEX, grave=True)
    if fit.warnings:
        doubts = [text for text in fit.warnings if SECOND_MINIMUM in text or COUNTED_TWICE in text]
        lesser = Outcome("Warnings", RESULTS[None], f"The fit has {len(fit.warnings)}.")
        yield _judged("Warnings", " ".join(doubts)) if doubts else lesser
    if model == PREDATION and "bootstrap" in stock.tables:
        yield _judged("Bootstrap", " ".join(stock.tables["bootstrap"]["warning"]))
    if doubts := stock.setting_doubts():
        yield _judged("Units of the settings", " ".join(doubts))


def _precision(stock: Evidence, model: str) -> Outcome:
    fit = stock.fits[model]
    if fit.standard_errors is None:
        return Outcome("Precision", NOT_RUN)
    cv = fit.standard_errors.ssb[-1] / fit.state.ssb[-1]
    error = f"a CV of {number(cv, 2)}" if np.isfinite(cv) else "no standard error"
    doubt = f"The data say little about the stock's size: the last SSB has {error}."
    return _judged("Precision", "" if cv <= WIDE_CV else doubt)


def _diagnostics(stock: Evidence, model: str) -> Iterator[Outcome]:
    for name, check in CHECKS.items():
        fullest = sorted(
            _tables_of(name, stock, model), key=lambda own: -len(next(iter(own.values())))
        )
        found = [check.judge(tables) for tables in fullest]
        # Where the comparison ran a check too, a failure in either counts.
        worst = min(found, key=lambda one: (one.passed is not False, not one.passed), default=None)
        if worst is not None:
            finding = worst.doubt if worst.passed is False and worst.doubt else worst.verdict
            # A check with a count of runs, and nothing to judge, made none.
            empty = worst.passed is None and DIAGNOSTICS[name].options
            yield Outcome(check.title, NOT_RUN if empty else RESULTS[worst.passed], finding)
        elif DIAGNOSTICS[name].stocks != "asked":
            yield Outcome(check.title, NOT_RUN)


def _tables_of(name: str, stock: Evidence, model: str) -> Iterator[Frames]:
    """The comparison runs some checks too, and for a model with predators more strictly."""
    if name in SCORED and (rows := stock.rows(COMPARED_TABLES[SCORED[name]], model)) is not None:
        yield {SCORED[name]: rows}
    own = {table: stock.rows(table, model) for table in DIAGNOSTICS[name].tables}
    first = next(iter(own.values()))
    if first is not None and (len(first) or DIAGNOSTICS[name].stocks != "asked"):
        yield own


def sensitivity_runs(stock: Evidence, model: str) -> pd.DataFrame:
    """A model's own fit, then each run that changes it. `final_ssb_t` is NaN where one failed."""
    parts = []
    if (rows := stock.rows("sensitivity", model)) is not None and len(rows):
        values = rows.filter(["final_ssb_t", "limit_ssb_t", "threshold_f"]).to_numpy(float)
        same = np.isclose(values, values[0], rtol=1e-6, equal_nan=True).all(axis=1)
        parts.append(rows[~same | (rows["kind"] == "default")])
    if model == STATE_SPACE_PREDATION and "residual_mortality" in stock.tables:
        rows = stock.tables["residual_mortality"].sort_values("fitted", ascending=False)
        # Nobody asked for these, so those that the data reject are no doubt.
        rows = rows[rows["rise"] <= INTERVAL_RISE]
        named = rows["multiple"].map("residual mortality times {:g}".format)
        rows = rows.assign(choice=named, final_ssb_t=rows["ssb_t"])
        parts.append(rows.iloc[len(parts) :])
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def sensitivity(stock: Evidence, model: str) -> Outcome:
    """Judge the runs that change this model. Those that change only another say nothing of it."""
    check, runs = "Sensitivity runs", sensitivity_runs(stock, model)
    if len(runs) < 2:
        return Outcome(check, NOT_RUN, f"No run changes the {in_words(model)} model.")
    ssb = runs["final_ssb_t"]
    spread = (
        f"Across the {in_words(model)} model's sensitivity runs, the last SSB runs from "
        f"{thousand_tonnes(ssb.min())} to {thousand_tonnes(ssb.max())}."
    )
    wide = ssb.max() > WIDE_SSB_RATIO * ssb.min()
    doubts = [spread] * bool(wide)
    for claim, holds in _past_limits(runs).items():
        if turned := [f"“{name}”" for name in runs["choice"][holds.index[holds != holds.iloc[0]]]]:
            doubts.append(f"Whether {claim} depends on the choice made in {some(turned, 2)}.")
    if failed := int(ssb.isna().sum()):
        doubts.append(f"{failed} of the sensitivity runs did not converge.")
    return Outcome(check, RESULTS[not doubts], " ".join(doubts) or spread, bool(wide))


def _past_limits(rows: pd.DataFrame) -> dict[str, pd.Series]:
    ratios = rows.reindex(columns=["ssb_ratio", "f_ratio"])
    past = {
        "SSB is below its limit": ratios["ssb_ratio"].dropna() < 1,
        "there is overfishing": ratios["f_ratio"].dropna() > 1,
    }
    return {claim: holds for claim, holds in past.items() if holds.nunique() > 1}


def _disagreements(stock: Advised, lead: str) -> Iterator[str]:
    for model in (model for model in stock.fits if model not in (*stock.converged, stock.base)):
        yield f"The {in_words(model)} model did not converge."
    if len(stock.converged) < 2:
        return
    if "model_comparison" in stock.tables:
        scores = stock.tables["model_comparison"].set_index("model")
        rho, mase = scores["mohns_rho_ssb"].abs(), scores["mase"]
        beats = (rho < rho[lead] - RHO_MARGIN) & (mase < mase[lead] * (1 - MASE_MARGIN))
        if better := [
            f"{in_words(model)} model{stock.mark(model)}" for model in beats.index[beats]
        ]:
            yield f"Both rho and MASE are better in the {listed(better)}."
    credible = [model for model in stock.converged if model == lead or not stock.exploratory(model)]
    if disputed := [f"whether {claim}" for claim in _past_limits(stock.status.loc[credible])]:
        yield f"The models disagree on {listed(disputed)}."
    rows = (stock.under_rule(model) for model in credible)
    catches = [row.catch_t for row in rows if row is not None]
    if catches and max(catches) > _WIDE_CATCH_RATIO * min(catches):
        yield (
            f"Across the models, the catch runs from {number(min(catches))} to "
            f"{number(max(catches))} t."
        )
