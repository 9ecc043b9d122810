"""Could the stock that the conventional fit describes have fed the predators?"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from preystock.advice.futures import resampled_predation, resampled_recruitment
from preystock.catch_at_age import Fit, Model
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE_MODELS, WITHOUT_PREDATORS
from preystock.dynamics import Array, baranov_catch
from preystock.reference_points.conditions import recruitment_positions
from preystock.spans import spans


def supply_check(
    conventional: Fit,
    predation: Model | Fit,
    *,
    policy: StockAdvice | None = None,
    basis: ReferenceBasis | None = None,
) -> pd.DataFrame:
    """Set each year's consumption against all the fish that the fishery left, at prey weights.

    The predation fit cannot be the judge, because it grows the stock until the predators are fed.
    `in_advice` marks the years on which that fit's advice rests. A model brings its observed
    consumption, and a fit its fitted consumption.
    """
    state, model = (
        conventional.state,
        predation if isinstance(predation, Model) else predation.model,
    )
    predators = [fleet for fleet in model.fleets if not fleet.directed]
    weight = np.max([fleet.weight_at_age for fleet in predators] or [model.catch_weight], axis=0)
    eaten = np.sum([fleet.observed for fleet in predators], axis=0) if predators else np.nan
    if not isinstance(predation, Model):
        pairs = zip(model.fleets, predation.state.catches, strict=True)
        eaten = sum(taken.total for fleet, taken in pairs if not fleet.directed)
    caught = baranov_catch(state.numbers, state.f_at_age, state.z)
    died = baranov_catch(state.numbers, state.z - state.f_at_age, state.z)
    supply = ((state.numbers - caught) * weight).sum(axis=1)
    return pd.DataFrame(
        {
            "year": model.years,
            "consumption_t": eaten,
            "supply_t": supply,
            "natural_deaths_t": (died * weight).sum(axis=1),
            "exceeds": eaten > supply,
            "in_advice": years_in_advice(model, policy or StockAdvice(), basis or ReferenceBasis()),
        }
    )


def supply_of(name: str, fits: Mapping[str, Fit]) -> pd.DataFrame | None:
    """Check a model against its counterpart without predators; None if `fits` has none.

    A fleet brings its observed consumption. A process smooths that, so it brings its fitted one.
    """
    judges = (WITHOUT_PREDATORS[name], CONVENTIONAL) if name in WITHOUT_PREDATORS else ()
    judge = next((fits[one] for one in judges if one in fits and fits[one].converged), None)
    model = fits[name].model
    if judge is None or (judge.model.years, judge.model.ages) != (model.years, model.ages):
        return None
    return supply_check(judge, fits[name] if name in STATE_SPACE_MODELS else model)


def is_exploratory(supply: pd.DataFrame) -> bool:
    """Say whether advice rests on a year in which consumption exceeds the supply."""
    return bool((supply["exceeds"] & supply["in_advice"]).any())


def supply_warning(supply: pd.DataFrame, model: str = PREDATION) -> str:
    """Name the years in which consumption exceeds the supply, if there are any."""
    over = supply[supply["exceeds"]].set_index("year")
    if over.empty:
        return ""
    worst = (over["consumption_t"] / over["supply_t"]).idxmax()
    eaten, held = over["consumption_t"][worst], over["supply_t"][worst]
    subject, judge, name = (
        ("Consumption", CONVENTIONAL, model)
        if model == PREDATION
        else ("Fitted consumption", "state-space", "state-space predation")
    )
    return (
        f"{subject} exceeds what the {judge} fit's stock could supply in "
        f"{spans(over.index)} ({eaten:,.0f} t against {held:,.0f} t in {worst}). "
        + (
            f"The {name} model's advice rests on those years, so it is exploratory."
            if is_exploratory(supply)
            else "The advice does not rest on those years."
        )
    )


def years_in_advice(model: Model, policy: StockAdvice, basis: ReferenceBasis) -> Array:
    """The years that give M2 or recruitment, and those that the last year's fish lived through."""
    used = np.zeros(len(model.years), dtype=bool)
    used[-len(model.ages) :] = True
    used[resampled_predation(model, basis)] = True
    used[resampled_recruitment(model, policy, basis)] = True
    used[recruitment_positions(model, basis.recruitment_years)] = True
    return used
