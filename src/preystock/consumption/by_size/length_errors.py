"""How wrong estimated lengths make consumption, judged by measured catches that are left out."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from preystock.consumption.by_size.lengths import fifths
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.survey.design import Array, Positions

# The error of the logarithm where too few catches were measured to leave any out.
_UNTESTED_SD = 0.5


@dataclass(frozen=True)
class LeftOut:
    """Estimated over measured in all the catches left out, and the spread of its logarithm."""

    ratio: float = np.nan
    sd: float = _UNTESTED_SD

    @classmethod
    def of(cls, estimated: Array, measured: Array, group: Positions) -> Self:
        """The root mean square is over the groups, each weighted by what it truly ate."""
        tested = np.isfinite(estimated)
        ours, true = (np.bincount(group[tested], one[tested]) for one in (estimated, measured))
        if (fed := (ours > 0) & (true > 0)).sum() < 2:
            return cls()
        squares = np.average(np.log(ours[fed] / true[fed]) ** 2, weights=true[fed])
        return cls(float(ours.sum() / true.sum()), float(np.sqrt(squares)))


@dataclass(frozen=True, eq=False)
class LengthErrors:
    """By place in `consumption.predators`, for those with catches that were not measured.

    `estimated_share` is the share of consumption that rests on such catches, by predator, year
    and season. What `strata` shows lasts through the years; what `years` shows is each one's own.
    """

    years: dict[int, LeftOut]
    strata: dict[int, LeftOut]
    estimated_share: Array

    @classmethod
    def of(cls, eaten: SizeConsumption) -> Self:
        design, (year, season) = eaten.survey.design, eaten.axes
        order = design.tows["stratum_order"].to_numpy()
        estimated, years, strata = eaten.held.by_tow.copy(), {}, {}
        for at, catches in eaten.lengths.catches.items():
            estimated[at, catches.tow[catches.measured]] = 0
            if catches.measured.all():
                continue
            per_fish = eaten.diet.at_length(at)[season, : catches.width]
            true, own_year = catches.by_catch(per_fish), year[catches.survey]
            years[at] = LeftOut.of(catches.left_out(own_year, per_fish), true, own_year)
            area = np.zeros(len(true), np.intp)
            area[catches.measured] = fifths(order[catches.tow[catches.measured]])
            strata[at] = LeftOut.of(catches.left_out(area, per_fish), true, area)
            if np.isnan(years[at].ratio):
                years[at] = LeftOut(sd=strata[at].sd)
        whole = design.total(eaten.held.by_tow)
        share = np.divide(design.total(estimated), whole, 0 * whole, where=whole > 0)
        return cls(years, strata, np.nan_to_num(eaten.on_grid(share)))

    def loadings(self) -> tuple[Array, Array]:
        """The SD of log consumption from the lasting error, and from the yearly one."""
        lasting, yearly = np.zeros((2, *self.estimated_share.shape))
        for at, share in enumerate(self.estimated_share):
            if at in self.years:
                lasting[at], yearly[at] = self.strata[at].sd * share, self.years[at].sd * share
        return lasting, yearly
