"""What must be read before a stock's advice, and what its results do not support."""

from collections.abc import Iterator

import numpy as np

from preystock.advice.futures import resampled_recruitment
from preystock.advice.process_error import implementation_cv
from preystock.answer.advised import Advised
from preystock.answer.evidence import Evidence
from preystock.answer.trust import WIDE_CV, sensitivity
from preystock.catch_at_age.cautions import survival_gain, unseen_spawners
from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.diagnostics.checks.retrospective import RHO_RANGE
from preystock.words import in_words, label, listed, number, percent

_RECRUITMENT_GAP = 1.5
_UNACCOUNTED = 0.1


def alerts(stock: Evidence) -> Iterator[str]:
    """Yield whatever changes the answer, starting with the model that gives it."""
    yield from stock.setting_doubts()
    for model in sorted(stock.fits, key=lambda model: model != stock.base):
        if model not in stock.converged:
            yield f"The {in_words(model)} model did not converge, and gives no advice."
            continue
        yield from stock.model_alerts(model)
        if model == stock.lead and (runs := sensitivity(stock, model)).grave:
            yield (
                f"The stock's size depends on choices that the intervals leave out. {runs.finding}"
            )
        if unseen := unseen_spawners(stock.fits[model], model):
            yield unseen
    yield from stock.notes


def caveats(stock: Advised) -> Iterator[str]:
    """Yield the lesser doubts that the results raise, then those of the method."""
    for model in stock.converged:
        yield from (f"{label(model)} model: {text}" for text in _of_fit(stock, model))
    if {CONVENTIONAL, PREDATION} <= set(stock.converged):
        yield from _of_predation(stock)
    exact = [
        in_words(model)
        for model, fit in stock.converged.items()
        if not implementation_cv(fit.model, stock.settings.policy)
    ]
    yield (
        (f"The {listed(exact)} projections apply each option without error. " if exact else "")
        + "The rule sees the true SSB of each future. Real risks are likely to be higher."
    )


def _of_fit(stock: Advised, model: str) -> Iterator[str]:
    fit, status, said = stock.fits[model], stock.status.loc[model], [*stock.model_alerts(model)]
    yield from (warning for warning in fit.warnings if not any(warning in one for one in said))
    if fit.standard_errors and (cv := fit.standard_errors.ssb[-1] / fit.state.ssb[-1]) > WIDE_CV:
        yield f"the data say little about the stock's size; the last SSB has a CV of {cv:.2f}."
    if model != stock.lead and (runs := sensitivity(stock, model)).grave:
        yield runs.finding
    if gain := survival_gain(fit):
        yield gain
    if status.undefined:
        yield "without a threshold, the options that need one are left out. Set threshold_f."
    elif status.p_undefined:
        yield (
            f"the threshold is undefined in {100 * status.p_undefined:.2g}% of the draws, which "
            "the probabilities leave out."
        )
    if (rho := stock.rho(model)) < RHO_RANGE[0] or rho > RHO_RANGE[1]:
        yield (
            f"the last SSB has been revised {'down' if rho > 0 else 'up'} as data came in "
            f"(Mohn's rho {number(rho, 2)}). Status and projections are not adjusted for it."
        )
    policy, basis = stock.settings.policy, stock.settings.reference_points
    assumed = fit.state.recruits[resampled_recruitment(fit.model, policy, basis)].mean()
    ratio = assumed / fit.state.recruits[-basis.recent_years :].mean()
    if policy.recruitment == "resampled" and ratio > _RECRUITMENT_GAP:
        yield (
            f"the resampled recruits average {number(ratio, 2)} times those of the last "
            f"{basis.recent_years} years. If recruitment stays as it is, the outlook is too bright."
        )


def _of_predation(stock: Advised) -> Iterator[str]:
    fit, supply = stock.fits[PREDATION], stock.advice["supply"].dropna(subset="consumption_t")
    if beyond := (supply["consumption_t"] > supply["natural_deaths_t"]).sum():
        yield (
            f"Consumption is more than all natural deaths of the conventional fit in {beyond} of "
            f"{len(supply)} years. Its natural mortality and the stomachs cannot both be right."
        )
    pairs = zip(fit.model.fleets, fit.state.catches, strict=True)
    fitted = np.sum([taken.total for fleet, taken in pairs if not fleet.directed], axis=0)
    share = fitted[supply["year"] - fit.model.years[0]].sum() / supply["consumption_t"].sum()
    if abs(share - 1) > _UNACCOUNTED:
        yield f"The predation model accounts for {percent(share)} of the estimated consumption."
    if (unseen := fit.model.years[-1] - supply["year"].max()) > 0:
        yield (
            f"Consumption ends in {supply['year'].max()}, so the predation model's M2 in the last "
            f"{f'{unseen} years' if unseen > 1 else 'year'} rests on a penalty, not on stomachs."
        )
    before, after = stock.status["threshold_f"][[CONVENTIONAL, PREDATION]]
    if after > before:
        yield (
            f"Predators raise the threshold from {number(before, 2)} to {number(after, 2)}, since "
            "fishing removes a smaller share of the spawning of fish that die young anyway. That "
            "is no sign that the stock bears more fishing; see the F40% without predators in its "
            "baseline."
        )
    yield (
        "Consumption is proportional to the assumed evacuation rate and inversely to the trawl's "
        "assumed catchability of predators. Residual mortality is assumed too. The predation "
        "model's intervals hold no error for the last two, and no model's hold any for predators "
        "that were left out."
    )
    yield (
        "In projections, predators take a share of the stock, so they eat less when it is scarce. "
        "They neither switch prey nor suffer from its lack."
    )
