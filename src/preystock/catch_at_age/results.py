"""What a catch-at-age fit holds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from preystock.catch_at_age.model import Model
from preystock.dynamics import Array, BevertonHolt, Values
from preystock.estimation import Parameters
from preystock.estimation.parameters import Mask

if TYPE_CHECKING:
    from preystock.estimation.assumption import Assumption


@dataclass(frozen=True, eq=False)
class Prediction:
    """A series' expected total in every year, and its proportions (zero outside its ages)."""

    total: Array
    proportions: Array


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Yearly series.

    `f` is the directed fleets' mortality and `m2` that of the others, each at its largest over
    ages. `f_report` is ASAP3's mean over the report ages, which adds the two together.
    """

    ssb: Array
    biomass: Array
    recruits: Array
    f: Array
    m2: Array
    f_report: Array
    exploitable_biomass: Array


@dataclass(frozen=True, eq=False)
class State(Trajectory):
    """The stock and the predictions at one set of parameters.

    Axes run fleet or index, year, age. `block_selectivity` has the model's blocks, then the fleets'
    own curves. `expected_recruits` has one year more than the model. `r0`, `ssb0` and `steepness`
    refer to a stock with neither fishing nor predators, and the last year's biology.
    `natural_mortality` is the model's, with any estimated changes. `latent` holds a state-space
    model's process errors by name, with years in rows.
    """

    numbers: Array
    f_at_age: Array
    m2_at_age: Array
    z: Array
    multipliers: Array
    f_landed: Array
    f_discarded: Array
    fleet_selectivity: Array
    block_selectivity: Array
    index_selectivity: Array
    q: Array
    catches: tuple[Prediction, ...]
    discards: tuple[Prediction, ...]
    indices: tuple[Prediction, ...]
    expected_recruits: Array
    recruit_deviations: Array
    first_year_target: Array
    stock_recruit: BevertonHolt
    r0: float
    ssb0: float
    steepness: float
    natural_mortality: Values = None
    latent: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Component:
    """One row of the objective: a `term` of the fleet or index `source` ("" for the stock).

    `rss` is the unweighted sum of `n` squared log residuals, and NaN for compositions.
    """

    term: str
    source: str
    n: int
    emphasis: float
    rss: float
    contribution: float


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model.

    `values` holds every parameter, fixed ones too, in the order of `parameters.names`. `converged`
    means that the search ended at a minimum, and `positive_definite` that no direction from it is
    flat. `covariance` is zero for parameters that are fixed or on a bound. It, `standard_errors`
    and `undetermined` are empty, and `positive_definite` false, when errors were not asked for.

    A state-space fit's `objective` is the marginal one. Its `values` and `covariance` also cover
    the `random` effects and the log numbers that follow from them, none of which are `estimated`.
    If it assumes a parameter that has an error, `assumption` holds refits across that error.
    `standard_errors` and drawn states include it, while `covariance` takes the parameter as known.
    """

    model: Model
    parameters: Parameters
    values: Array
    objective: float
    components: tuple[Component, ...]
    state: State
    max_gradient: float
    converged: bool
    positive_definite: bool
    at_bound: tuple[str, ...]
    undetermined: tuple[str, ...]
    warnings: tuple[str, ...]
    covariance: Array | None
    standard_errors: Trajectory | None
    held: Mapping[str, float]
    # Lets a refit start with the curvature that this search ended with.
    inverse_curvature: Array | None = field(default=None, repr=False)
    random: Mask | None = field(default=None, repr=False)
    assumption: Assumption | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", tuple(dict.fromkeys(self.warnings)))

    @property
    def aic(self) -> float:
        """Akaike's criterion, which compares only fits to the same data.

        ASAP's objectives are weighted and penalised, not likelihoods, so under them it is NaN.
        """
        if not self.model.state_space:
            return math.nan
        return 2 * self.objective + 2 * int(self.parameters.estimated.sum())

    def value(self, name: str) -> float:
        """Return one parameter's estimate."""
        return float(self.values[self.parameters.position(name)])
