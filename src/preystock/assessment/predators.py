"""Add predators to any catch-at-age model, as a fleet that is not directed."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from preystock.assessment.conventional import mortality_at_age
from preystock.assessment.selectivity import selectivity_curve
from preystock.catch_at_age import Asap1Terms, Fleet, Model
from preystock.config.catch_at_age import Predation, Selection
from preystock.consumption.fleet import AGED_SERIES, UNAGED_SERIES
from preystock.dynamics import Array
from preystock.errors import InputError

if TYPE_CHECKING:
    from preystock.consumption import PredatorFleet

PREDATORS = "predators"


def with_predators(model: Model, eaten: PredatorFleet, settings: Predation) -> Model:
    """Lower natural mortality to its residual value, and add consumption as a fleet."""
    if any(not fleet.directed and fleet.name == PREDATORS for fleet in model.fleets):
        raise InputError(f"{model.name} already has predators; adding them would count them twice.")
    if settings.weight and not isinstance(model.terms, Asap1Terms):
        raise InputError("`predation.weight` needs `objective: asap1`; under asap3, give a `cv`.")
    data = predator_data(model, eaten)
    # Hindcast years borrow their ages, so they are no evidence of them.
    aged = np.isin(eaten.source, ("stomachs", AGED_SERIES))
    curve = settings.selectivity
    if UNAGED_SERIES in eaten.source and not aged.any() and curve.shape != "mature":
        curve = Selection(shape="flat")
    fleet = Fleet(
        name=PREDATORS,
        directed=False,
        cv=None if settings.weight else settings.cv or eaten.cv,
        emphasis=settings.weight or 1.0,
        sample_size=settings.sample_size * aged,
        gap_sd=settings.gap_sd,
        selectivity=selectivity_curve(
            curve,
            model.ages,
            composition=data["composition"],
            maturity=model.maturity,
        ),
        observed=data["observed"],
        composition=data["composition"],
        weight_at_age=data["weight_at_age"],
    )
    residual = mortality_at_age(settings.residual_mortality, model.ages, "residual_mortality")
    return replace(model, natural_mortality=residual, fleets=(*model.fleets, fleet))


def with_consumption(model: Model, eaten: PredatorFleet) -> Model:
    """Put other estimates into a model's predator fleet, keeping its CVs and its parameters."""
    data = predator_data(model, eaten)
    fleets = tuple(
        replace(fleet, **data) if fleet.name == PREDATORS else fleet  # type: ignore[arg-type]
        for fleet in model.fleets
    )
    return replace(model, fleets=fleets)


def predator_data(model: Model, eaten: PredatorFleet) -> dict[str, Array]:
    """Return the predator fleet's totals, composition and weights at age."""
    numbers = eaten.numbers_thousands
    if list(eaten.years) != list(model.years) or numbers.shape != model.shape:
        raise InputError(
            f"Consumption covers {eaten.years[0]}–{eaten.years[-1]} and {numbers.shape[1]} ages, "
            f"but the model has {model.years[0]}–{model.years[-1]} and {len(model.ages)}. Make the "
            "stock's `years` and `ages` the model's."
        )
    # Prey weigh what their lengths say, which for young fish is well below the catch's weight.
    found = numbers > 0
    weight = eaten.tonnes_at_age[:, eaten.first_age :] / np.where(found, numbers, 1.0)
    return {
        # Finding no prey in a sample does not show that none was eaten, and has no logarithm.
        "observed": np.where(eaten.total_t > 0, eaten.total_t, np.nan),
        "composition": numbers,
        "weight_at_age": np.where(found, weight, model.stock_weight),
    }
