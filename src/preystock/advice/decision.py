"""Status and the decision table of one fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import nan

import numpy as np
import pandas as pd

from preystock.advice.assessed import Estimates, last_catch
from preystock.advice.futures import Futures, draw_futures
from preystock.advice.limits import LEVEL, QUANTILES, Limits, chance_above, interval
from preystock.advice.options import NO_FISHING, FixedCatch, catch_options, rule_options
from preystock.advice.projection import Projection, advised_catch, project
from preystock.catch_at_age import Fit, State
from preystock.config.advice import Advice, StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.dynamics import Array
from preystock.reference_points import recent_conditions

__all__ = ["LEVEL", "NOT_MODELLED", "Outlook", "advise"]

NOT_MODELLED = "not modelled"
_PROJECTED = ("ssb_t", "biomass_t", "recruits", "f", "m2", "catch_t", "consumption_t")


@dataclass(frozen=True, eq=False)
class Outlook:
    """Four tables; docs/methods/advice.md gives their columns.

    `status` has one row, `decisions` one for each scenario and option, and `projections` one for
    each of their years and quantities. `draws` has one for each future.
    """

    status: pd.DataFrame
    decisions: pd.DataFrame
    projections: pd.DataFrame
    draws: pd.DataFrame = field(default_factory=pd.DataFrame)


def advise(
    fit: Fit,
    states: Sequence[State],
    generator: np.random.Generator,
    *,
    settings: Advice | None = None,
    policy: StockAdvice | None = None,
    basis: ReferenceBasis | None = None,
) -> Outlook:
    """Judge and project a stock, given `states` that express the fit's uncertainty.

    All options and scenarios meet the same futures, so their differences are not sampling noise.
    """
    settings, policy = settings or Advice(), policy or StockAdvice()
    basis = basis or ReferenceBasis()
    model, interim = fit.model, [FixedCatch(catch) for catch in policy.interim_catches_t]
    length = len(interim) + settings.years
    estimates = dict(zip(fit.parameters.names, fit.values.tolist(), strict=True))
    futures = draw_futures(
        model,
        states,
        policy,
        basis,
        years=length,
        draws=settings.draws,
        generator=generator,
        estimates=estimates,
    )
    conditions = recent_conditions(model, fit.state, **basis.model_dump())
    best = Estimates(conditions=conditions, policy=policy)
    options = catch_options(policy, best.limits, last_catch(fit))
    kinds = {name: option.kind for name, option in options.items()}
    kinds |= {name: rule.kind for name, rule in policy.rules.items()}
    options |= rule_options(best)
    eaten = not all(fleet.directed for fleet in model.fleets)
    years = range(model.years[-1] + 1, model.years[-1] + 1 + length)
    span = {"first_year": years[len(interim)], "last_year": years[-1]}
    decisions: list[dict[str, object]] = []
    yearly, draws = [], _draws(futures, states)
    for scenario, trend in (settings.predators if eaten else {NOT_MODELLED: 0.0}).items():
        runs = {
            name: project(futures, interim + [option] * settings.years, trend)
            for name, option in options.items()
        }
        for name, kind in kinds.items():
            key = {"predators": scenario, "option": name}
            decisions.append({**key, "kind": kind, **span})
            # A named rule without its reference points keeps a blank row.
            if (run := runs.get(name)) is None:
                continue
            advised = advised_catch(futures, [*interim, options[name]], trend)
            if kind == "rule":
                draws.setdefault("catch_t", advised)
            decisions[-1] |= _decision(run, runs[NO_FISHING], futures, len(interim), advised)
            yearly += [key | row for row in _yearly(run, futures, years)]
    status = pd.DataFrame([_status(fit, best.limits, futures)])
    return Outlook(status, pd.DataFrame(decisions), pd.DataFrame(yearly), pd.DataFrame(draws))


def _draws(futures: Futures, states: Sequence[State]) -> dict[str, Array]:
    scales = [np.ravel(state.latent.get("log_consumption_scale", nan))[-1] for state in states]
    return {
        "draw": np.arange(1, len(futures.ssb) + 1),
        "ssb_ratio": futures.ssb / futures.limit_ssb,
        "f_ratio": futures.f / futures.threshold_f,
        "ssb_t": futures.ssb,
        "m2": futures.recent_m2,
        "scale": np.exp(np.resize(scales, len(futures.ssb))),
    }


def _status(fit: Fit, best: Limits, futures: Futures) -> dict[str, object]:
    ssb, f = fit.state.ssb[-1], fit.state.f[-1]
    ssb_lower, _, ssb_upper = interval(futures.ssb / futures.limit_ssb)
    f_lower, _, f_upper = interval(futures.f / futures.threshold_f)
    return {
        "year": fit.model.years[-1],
        "ssb_t": ssb,
        "limit_ssb_t": best.ssb_t,
        "ssb_ratio": ssb / best.ssb_t,
        "ssb_ratio_lower": ssb_lower,
        "ssb_ratio_upper": ssb_upper,
        "p_below_limit": chance_above(futures.limit_ssb, futures.ssb),
        "f": f,
        "threshold_f": best.f,
        "f_ratio": f / best.f,
        "f_ratio_lower": f_lower,
        "f_ratio_upper": f_upper,
        "p_overfishing": chance_above(futures.f, futures.threshold_f),
        "p_undefined": np.isnan(futures.threshold_f).mean(),
        "undefined": best.undefined,
    }


def _decision(
    run: Projection, unfished: Projection, futures: Futures, first: int, advised: Array
) -> dict[str, float]:
    lower, catch, upper = interval(advised)
    eaten, most = (one.consumption_t[first:].mean(axis=0) for one in (run, unfished))
    fed = most > 0
    return {
        "catch_t": catch,
        "catch_lower_t": lower,
        "catch_upper_t": upper,
        "mean_catch_t": np.median(run.catch_t[first:].mean(axis=0)),
        "p_overfishing": max(chance_above(f, futures.threshold_f) for f in run.f[first:]),
        "final_ssb_t": np.median(run.ssb_t[-1]),
        "p_below_limit": chance_above(futures.limit_ssb, run.ssb_t[-1]),
        "consumption_t": np.median(eaten) if fed.any() else nan,
        "consumption_share": np.median(eaten[fed] / most[fed]) if fed.any() else nan,
        "p_catch_short": run.short.any(axis=0).mean(),
    }


def _yearly(run: Projection, futures: Futures, years: range) -> Iterator[dict[str, object]]:
    for quantity in _PROJECTED:
        values = getattr(run, quantity)
        bands = np.quantile(values, QUANTILES, axis=1).T
        for year, drawn, band in zip(years, values, bands, strict=True):
            past_limit = {"ssb_t": (futures.limit_ssb, drawn), "f": (drawn, futures.threshold_f)}
            yield {
                "year": year,
                "quantity": quantity,
                **dict(zip(("lower", "median", "upper"), band, strict=True)),
                "p_past_limit": chance_above(*past_limit[quantity])
                if quantity in past_limit
                else nan,
            }
