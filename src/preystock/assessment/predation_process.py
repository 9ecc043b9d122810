"""Add predators to a state-space model, with their mortality as a process."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.assessment.conventional import mortality_at_age
from preystock.assessment.predator_groups import (
    choose_groups,
    joined,
    lasting_errors,
    pool,
    unusable,
)
from preystock.catch_at_age import Fit, Fleet, Model, Selectivity, refit
from preystock.catch_at_age.predation import PredationProcess, scale_conflicts, scale_estimate
from preystock.catch_at_age.predation.outcome import required_process
from preystock.config.catch_at_age import Mortality, Predation
from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption.predator_data import PredatorData
from preystock.consumption.series import ConsumptionSeries, stock_rows
from preystock.dynamics import Array
from preystock.errors import InputError

COUNTED_TWICE = "predation is probably counted twice"
_RESIDUAL = Predation().residual_mortality
_LEAST_CV = 1e-3


def with_series(
    data: PredatorData, table: pd.DataFrame, stock: str, settings: StateSpacePredation
) -> PredatorData:
    """Add a stock's rows of `other_predators` to the predators that have stomachs."""
    rows = stock_rows(table, stock)
    series = ConsumptionSeries.of(rows, data.years, data.ages)
    outside = set(rows["predator"]) - set(series.predators)
    reasons = dict.fromkeys(sorted(outside), "its series lies outside the model's years")
    data = replace(data, unusable={**data.unusable, **reasons})
    if not series.predators:
        return data
    young = np.nansum(data.young_t)
    share = young / (young + np.nansum(data.consumption_t)) if young else 0.0
    return joined(data, series.predator_data(share, settings.series_samples))


def stock_predators(
    stock: str,
    model: Model,
    sampled: PredatorData | None,
    others: pd.DataFrame,
    settings: StateSpacePredation,
) -> PredatorData:
    """Return the predators with stomachs, if any, and the stock's rows of `other_predators`."""
    if sampled is not None:
        return with_series(sampled, others, stock, settings)
    series = ConsumptionSeries.alone(others, stock, model.years, model.ages)
    return series.predator_data(samples=settings.series_samples)


def with_predation_process(
    model: Model,
    data: PredatorData,
    settings: StateSpacePredation | None = None,
    residual_mortality: Mortality = _RESIDUAL,
) -> Model:
    """Lower natural mortality to its residual value, and give each predator group a process.

    `residual_mortality` applies unless the `settings` have their own.
    """
    settings = settings or StateSpacePredation()
    _check(model, data)
    assert model.state_space is not None
    groups = choose_groups(data, settings)
    if taken := set(groups) & {fleet.name for fleet in model.fleets}:
        raise InputError(f"{min(taken)} names a fleet and a predator group. Rename the group.")
    pooled = [pool(data, members) for members in groups.values()]
    # A catch may lack the youngest ages, and on 1 January they may weigh nothing yet.
    weight = np.maximum(model.catch_weight, model.stock_weight)
    prey_weight = np.where(data.prey_weight_kg > 0, data.prey_weight_kg, weight)
    fleets = tuple(
        Fleet(
            name=name,
            directed=False,
            selectivity=Selectivity.fixed(np.ones(len(model.ages))),
            observed=np.where(np.isfinite(group.variance), group.consumption_t, np.nan),
            cv=np.maximum(np.sqrt(group.variance), _LEAST_CV),
            composition=group.prey,
            sample_size=group.prey.sum(axis=1),
            weight_at_age=prey_weight,
        )
        for name, group in zip(groups, pooled, strict=True)
    )
    curves, sizes = _preferences(np.array([group.prey.sum(axis=0) for group in pooled]), weight)
    surveyed = [bool(np.isfinite(group.log_abundance).any()) for group in pooled]
    process = PredationProcess(
        groups=tuple(groups),
        members=tuple(groups.values()),
        curves=curves,
        sizes=sizes,
        sample_ratio=np.column_stack([group.ratio for group in pooled]),
        log_abundance=np.column_stack([group.log_abundance for group in pooled]),
        abundance_sd=np.column_stack([group.abundance_sd for group in pooled]),
        lasting=lasting_errors(data, pooled),
        # Evacuation and trawl catchability do not touch the mammals added to surveyed fish.
        scaled=tuple(has or not any(surveyed) for has in surveyed),
        scale_median=settings.scale_median,
        scale_sd=settings.scale_sd,
        left_out=tuple(unusable(data).items()),
        scale_estimated=settings.scale == "estimated",
    )
    residual = settings.residual_mortality or residual_mortality
    return replace(
        model,
        natural_mortality=mortality_at_age(residual, model.ages, "residual_mortality"),
        fleets=(*model.fleets, *fleets),
        state_space=replace(model.state_space, processes=(*model.state_space.processes, process)),
    )


def fit_predation_process(
    without: Fit,
    data: PredatorData,
    settings: StateSpacePredation | None = None,
    residual_mortality: Mortality = _RESIDUAL,
) -> Fit:
    """Add predators to a state-space fit, and fit from its estimates, with standard errors."""
    model = with_predation_process(without.model, data, settings, residual_mortality)
    fitted = refit(without, model, errors=True)
    return replace(fitted, warnings=(*fitted.warnings, *_cautions(fitted, without)))


def with_other_data(model: Model, data: PredatorData) -> Model:
    """Give a model other data of the same predator groups, as a peel has without later stomachs.

    Its M1 and its prior stay. Ready-made series that `data` lacks are not carried over, so add
    them with `with_series`.
    """
    assert model.state_space is not None
    process, known = required_process(model), {*data.predators, *data.unusable}
    members = (tuple(name for name in group if name in known) for group in process.members)
    settings = StateSpacePredation(
        groups={name: kept for name, kept in zip(process.groups, members, strict=True) if kept},
        scale_median=process.scale_median,
        scale_sd=process.scale_sd,
        scale="estimated" if process.scale_estimated else "assumed",
    )
    others = tuple(one for one in model.state_space.processes if one is not process)
    bare = replace(
        model,
        fleets=tuple(fleet for fleet in model.fleets if fleet.name not in process.groups),
        state_space=replace(model.state_space, processes=others),
    )
    changed = with_predation_process(bare, data, settings)
    return replace(changed, natural_mortality=model.natural_mortality)


def _check(model: Model, data: PredatorData) -> None:
    if model.state_space is None:
        raise InputError(f"{model.name} is not a state-space model. Use with_state_space first.")
    if predators := [fleet.name for fleet in model.fleets if not fleet.directed]:
        raise InputError(
            f"{model.name} already has the non-directed fleet {predators[0]}, so predators might "
            "be counted twice. Start from a model with fisheries only."
        )
    if (data.years, data.ages) != (model.years, model.ages):
        raise InputError(
            f"The predators' data cover {data.years[0]}–{data.years[-1]} and ages "
            f"{data.ages[0]}–{data.ages[-1]}, but the model has {model.years[0]}–{model.years[-1]} "
            f"and {model.ages[0]}–{model.ages[-1]}. Give both the same years and ages."
        )


def _preferences(prey: Array, weight_kg: Array) -> tuple[tuple[int, ...], Array]:
    """Give each group with measured prey a curve; the others borrow the best measured one."""
    usual = np.maximum.accumulate(weight_kg.mean(axis=0))
    logs = np.log(np.maximum(usual, usual[-1] * 1e-4))
    counts = prey.sum(axis=1)
    if not (aged := np.flatnonzero(counts).tolist()):
        return (0,) * len(prey), (logs - logs.mean())[None]
    curves = tuple(aged.index(g if g in aged else int(counts.argmax())) for g in range(len(prey)))
    return curves, logs - (prey[aged] @ logs / counts[aged])[:, None]


def _cautions(fitted: Fit, without: Fit) -> Iterator[str]:
    process = required_process(fitted.model)
    for name, reason in process.left_out:
        yield f"{name} has no M2 of its own ({reason}). What it eats is part of M1."
    residual, whole = fitted.state.natural_mortality.mean(), without.state.natural_mortality.mean()
    if residual >= whole * (1 - 1e-9):
        yield (
            f"M1 ({residual:.2g}) is not below the M of the model without predators ({whole:.2g}), "
            f"so {COUNTED_TWICE}. Lower `residual_mortality`."
        )
    if scale_conflicts(fitted):
        yield (
            f"The stock's data put consumption at {np.exp(scale_estimate(fitted)[0]):.2g} times "
            "its estimate, which the prior makes unlikely: the two sources disagree."
        )
