"""The description of a catch-at-age model: data, biology and settings.

Arrays run over all the model's years, then all its ages. Whatever broadcasts to that shape may be
given, such as one number or one row of ages; a `Model` holds it at full size, read-only. Ages are
true ages and a range includes both ends. Thousands of fish and kilograms give tonnes.
"""

# The defaults below are frozen, so sharing them is safe.
# ruff: noqa: RUF009

from dataclasses import dataclass
from typing import Literal

from preystock.catch_at_age.settings import (
    Asap1Terms,
    Asap3Terms,
    FirstYear,
    Parameter,
    ProjectionYear,
    Recruitment,
    Selectivity,
    Walk,
)
from preystock.catch_at_age.state_space.settings import StateSpace
from preystock.dynamics import Array, Values


@dataclass(frozen=True, eq=False)
class Reading:
    """A `field` of a series that ASAP3 and WHAM read differently from the same file."""

    field: str
    asap3: Array
    wham: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    """Yearly totals with their age compositions: what fleets, discards and indices share.

    `observed` is NaN in a year without a total. `composition` is on any scale, and a year of NaN or
    zeros has none. `cv` may be left out under ASAP 1's terms. `emphasis` is ASAP's lambda for the
    totals, and `weight_at_age` defaults to the model's catch weight (stock weight for an index).
    The reader of ASAP3 files fills in `readings`.
    """

    observed: Values
    cv: Values = None
    emphasis: float = 1.0
    composition: Values = None
    sample_size: Values = 0.0
    weight_at_age: Values = None
    readings: tuple[Reading, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Discards(Series):
    """Dead discards: the share `released` of the fish caught goes back, and `mortality` die."""

    released: Values
    mortality: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Fleet(Series):
    """A fishery, or predators if it is not `directed`. Totals are weights; zero is an observation.

    `selectivity` is the fleet's own curve, or for each year a position in the model's `blocks`.
    The fleet kills at every selected age, but only `ages` count in its totals and compositions.
    In years without a total, and only there, the log multiplier is held near its mean over the
    other years by a normal penalty with standard deviation `gap_sd`.
    """

    name: str
    selectivity: Selectivity | Values
    directed: bool = True
    ages: tuple[int, int] | None = None
    first_f: Parameter = Parameter(0.1)
    f_steps: Walk = Walk()
    gap_sd: float = 1.0
    discards: Discards | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Index(Series):
    """A survey of the `ages` given; `ages=(3, 3)` is a single-age index.

    Every age counts fully unless it has a `selectivity` or takes that of the `fleet` so named.
    `month` is 1 on 1 January, and −1 asks for mean abundance over the year. A value that is not
    positive is missing, and its composition goes with it. `number` is its place in an ASAP3 file,
    and `year_order` the years as that file lists them, which is the order that q walks in.
    """

    name: str
    selectivity: Selectivity | None = None
    fleet: str | None = None
    ages: tuple[int, int] | None = None
    month: float = 1.0
    unit: Literal["numbers", "biomass"] = "numbers"
    composition_unit: Literal["numbers", "biomass"] = "numbers"
    q: Parameter = Parameter()
    q_steps: Walk = Walk(-1)
    number: int | None = None
    year_order: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Description:
    """The fields of a `Model`, as they were given. The last age is a plus group.

    `natural_mortality` leaves out what non-directed fleets kill. `stock_weight` is that of
    1 January and stands in for the other weights when they are left out. `report_ages` and
    `report_weighting` define ASAP3's reported F, and `f_cap` is a soft limit on each fleet's F.
    With `state_space` the process errors are integrated out, under its likelihood and not `terms`.
    WHAM's conventions apply only to a model that is `from_file`, an ASAP3 input file.
    """

    years: range
    ages: range
    natural_mortality: Values
    maturity: Values
    stock_weight: Values
    fleets: tuple[Fleet, ...]
    indices: tuple[Index, ...] = ()
    spawning_weight: Values = None
    catch_weight: Values = None
    discard_weight: Values = None
    spawning_time: float = 0.0
    maturity_is_fecundity: bool = False
    blocks: tuple[Selectivity, ...] = ()
    recruitment: Recruitment = Recruitment()
    first_year: FirstYear = FirstYear()
    terms: Asap1Terms | Asap3Terms = Asap3Terms()
    f_cap: float = 5.0
    report_ages: tuple[int, int] | None = None
    report_weighting: Literal["none", "numbers", "biomass"] = "none"
    projection: tuple[ProjectionYear, ...] = ()
    start_mid_bounds: bool = False
    name: str = "model"
    state_space: StateSpace | None = None
    from_file: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of years and ages."""
        return len(self.years), len(self.ages)
