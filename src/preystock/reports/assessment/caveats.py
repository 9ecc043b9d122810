"""What this stock's results do not support."""

from collections.abc import Iterator
from math import exp

from preystock.advice.futures import resampled_recruitment
from preystock.advice.process_error import implementation_cv
from preystock.advice.supply import supply_warning
from preystock.catch_at_age.predation import scale_conflicts, scale_estimate
from preystock.reports.assessment.case import Case
from preystock.reports.diagnostics.refits import RHO_RANGE
from preystock.reports.stock.scale import sensitivity_range, survival_gain, unseen_spawners
from preystock.words import in_words, label, listed, number, percent

_WIDE_CV = 0.5
_RECRUITMENT_GAP = 1.5


def show_caveats(case: Case) -> None:
    """List the caveats that the results raise, then those of the method."""
    items = list(grave_warnings(case))
    for model in case.stock.fits:
        items += [f"{label(model)} model: {text}" for text in _of_fit(case, model)]
    if case.eaten:
        items += _of_predation(case)
    exact = [
        in_words(model)
        for model, fit in case.stock.fits.items()
        if not implementation_cv(fit.model, case.settings.advice)
    ]
    items.append(
        (f"The {listed(exact)} projections apply each option without error. " if exact else "")
        + "The rule sees the true SSB of each future. Real risks are likely to be higher."
    )
    case.report.bullets(items)


def grave_warnings(case: Case) -> Iterator[str]:
    """Yield what must be read before any of the advice."""
    yield supply_warning(case.supply)
    if "state_space_predation" in case.stock.fits:
        supply = case.stock.table("advice", "state_space_supply")
        yield supply_warning(supply, "state_space_predation")
        if scale_conflicts(fit := case.stock.fits["state_space_predation"]):
            yield (
                "In the state-space predation model, the catch and indices call for "
                f"{number(exp(scale_estimate(fit)[0]), 2)} times the estimated consumption, "
                "outside the prior's 95% range. Its advice is exploratory."
            )
    for model in case.settings.fitted_models:
        if model not in case.stock.fits:
            yield (
                f"The {in_words(model)} model did not converge, and gives no advice. Its log says "
                "why."
            )
    if any(case.settings.sensitivity.values()):
        is_wide, ssb_range = sensitivity_range(case.stock)
        if is_wide:
            yield (
                f"The stock's size depends on choices that the intervals leave out. {ssb_range} "
                "Every catch below scales with it."
            )
    unseen = [text for model in case.stock.fits if (text := unseen_spawners(case.stock, model))]
    yield from unseen[-1:]


def _of_fit(case: Case, model: str) -> Iterator[str]:
    fit, status = case.stock.fits[model], case.status.loc[model]
    yield from fit.warnings
    last = case.stock.trajectory(model).iloc[-1]
    if (cv := last.ssb_se_t / last.ssb_t) > _WIDE_CV:
        yield f"the data say little about the stock's size; the last SSB has a CV of {cv:.2f}."
    if gain := survival_gain(fit):
        yield gain
    if status.undefined:
        yield "without a threshold, the options that need one are left out. Set threshold_f."
    elif status.p_undefined:
        yield (
            f"the threshold is undefined in {100 * status.p_undefined:.2g}% of the draws, which "
            "the probabilities leave out."
        )
    if (rho := case.rho(model)) < RHO_RANGE[0] or rho > RHO_RANGE[1]:
        yield (
            f"the last SSB has been revised {'down' if rho > 0 else 'up'} as data came in "
            f"(Mohn's rho {number(rho, 2)}). Status and projections are not adjusted for it."
        )
    policy, basis = case.settings.advice, case.settings.reference_points
    assumed = fit.state.recruits[resampled_recruitment(fit.model, policy, basis)].mean()
    ratio = assumed / fit.state.recruits[-basis.recent_years :].mean()
    if policy.recruitment == "resampled" and ratio > _RECRUITMENT_GAP:
        yield (
            f"the resampled recruits average {number(ratio, 2)} times those of the last "
            f"{basis.recent_years} years. If recruitment stays as it is, the outlook is too bright."
        )


def _of_predation(case: Case) -> Iterator[str]:
    supply = case.supply.dropna(subset="consumption_t")
    if beyond := (supply["consumption_t"] > supply["natural_deaths_t"]).sum():
        yield (
            f"Consumption is more than all natural deaths of the conventional fit in {beyond} of "
            f"{len(supply)} years. Its natural mortality and the stomachs cannot both be right."
        )
    fitted = case.stock.trajectory("predation").loc[supply["year"]]
    share = fitted["fitted_consumption_t"].sum() / fitted["consumption_t"].sum()
    if abs(share - 1) > 0.1:
        yield f"The predation model accounts for {percent(share)} of the estimated consumption."
    if (unseen := case.settings.years[1] - supply["year"].max()) > 0:
        yield (
            f"Consumption ends in {supply['year'].max()}, so the predation model's M2 in the last "
            f"{f'{unseen} years' if unseen > 1 else 'year'} rests on a penalty, not on stomachs."
        )
    before, after = case.status["threshold_f"][["conventional", "predation"]]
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
