"""How full each predator class is, and how it ranks its prey."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.config.msvpa import Msvpa
from preystock.errors import InputError
from preystock.msvpa.inputs.sizes import body_weight_g
from preystock.msvpa.inputs.stocks import Tables
from preystock.tables.schemas import SEASONS

PreyNames = Mapping[str, frozenset[str]]

# From the best sample to the worst.
SAMPLES = ("model years", "with all-size stomachs", "nearest lengths")


@dataclass(frozen=True)
class ClassDiet:
    """Content over body weight by season, each prey's share of the content, and their sample."""

    stomach: tuple[float, ...]
    shares: pd.Series
    stomachs: int
    sample: str


def prey_names(tables: Tables, settings: Msvpa) -> PreyNames:
    """The stomach names of each prey. A group gives only the names that no prey lists."""
    listed = {name: one.prey for name, one in settings.stocks.items()}
    listed |= {name: one.prey for name, one in settings.other_prey.items()}
    groups = tables["prey_groups"]
    free = groups[~groups["prey"].isin([name for own in listed.values() for name in own])]
    names = {member: frozenset(own) for member, own in listed.items()}
    for member, prey in settings.other_prey.items():
        if unknown := sorted(set(prey.groups) - set(groups["group"])):
            raise InputError(
                f"msvpa.other_prey.{member}.groups: prey_groups has no {', '.join(unknown)}. "
                f"It has {', '.join(sorted(set(groups['group'])))}."
            )
        names[member] |= frozenset(free.loc[free["group"].isin(prey.groups), "prey"])
    return {member: own for member, own in names.items() if own}


@dataclass(frozen=True)
class Stomachs:
    """One predator's fish, a row each, and the grams of each prey in them."""

    species: str
    fish: pd.DataFrame
    grams: pd.DataFrame

    def of_class(
        self, low: float, high: float, fewest: int, seasons: Collection[str] = SEASONS
    ) -> ClassDiet:
        """Ratios of totals over the fish longer than `low` up to `high`, empty ones included."""
        chosen, samples = zip(
            *(self._sample(one, low, high, fewest) for one in seasons), strict=True
        )
        fullness = (float(fish["content_g"].sum() / fish["body_g"].sum()) for fish in chosen)
        pooled = pd.concat(chosen)
        shares = self.grams.loc[pooled.index].sum() / (pooled["content_g"].sum() or 1)
        return ClassDiet(tuple(fullness), shares, len(pooled), SAMPLES[max(samples)])

    def _sample(
        self, season: str, low: float, high: float, fewest: int
    ) -> tuple[pd.DataFrame, int]:
        fish = self.fish[self.fish["season"] == season]
        if fish.empty:
            raise InputError(
                f"stomachs, all_size_stomachs: {self.species} has no {season} stomachs with a "
                "predator length in the model's years and regions. Add some, or leave it out."
            )
        length = fish["predator_length_cm"]
        inside = (low < length) & (length <= high)
        for quality, chosen in enumerate((inside & fish["in_years"], inside)):
            if chosen.sum() >= fewest:
                return fish[chosen], quality
        distance = (length - length.clip(low, high)).abs()
        return fish[distance <= distance.nsmallest(fewest).max()], 2


def predator_stomachs(
    tables: Tables, species: str, regions: tuple[str, ...] | None, years: range, names: PreyNames
) -> Stomachs:
    """The model years' stomachs, and the all-size ones of any year that are not among them."""
    long, sized = (tables[name] for name in ("stomachs", "all_size_stomachs"))
    long = long[(long["predator"] == species) & long["year"].isin(years)]
    sized = sized[sized["predator"] == species]
    same = ["tow", "predator_length_cm"]
    repeated = pd.MultiIndex.from_frame(sized[same]).isin(pd.MultiIndex.from_frame(long[same]))
    rows = pd.concat([long.assign(table=0), sized[~repeated].assign(table=1)], ignore_index=True)
    rows = rows.dropna(subset="predator_length_cm")
    if regions:
        strata, tows = tables["strata"], tables["tows"]
        inside = tows["stratum"].isin(strata.loc[strata["region"].isin(regions), "stratum"])
        rows = rows[rows["tow"].isin(tows.loc[inside, "tow"])]
    rows = rows.set_index(rows.groupby(["table", "stomach"]).ngroup().to_numpy())
    fish = rows[~rows.index.duplicated()]
    fish = fish[["season", "predator_length_cm"]].assign(
        in_years=fish["year"].isin(years),
        body_g=body_weight_g(tables, species, fish),
        content_g=rows["prey_weight_g"].groupby(level=0).sum(),
    )
    grams = {prey: rows["prey_weight_g"] * rows["prey"].isin(own) for prey, own in names.items()}
    return Stomachs(species, fish, pd.DataFrame(grams).groupby(level=0).sum())


def electivity_ranks(
    shares: pd.Series, biomass: Mapping[str, float], names: PreyNames
) -> pd.Series:
    """Rank the prey found by diet share over biomass. Stocks with one name in stomachs tie."""
    available = pd.Series(
        {
            prey: sum(biomass[other] for other in names if names[other] & names[prey])
            for prey in shares.index
        }
    )
    electivity = shares / available
    return electivity[np.isfinite(electivity) & (electivity > 0)].rank(ascending=False)
