"""Checks of what the multispecies VPA and pelagic biomass take from the tables."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from preystock.checks.outliers import some
from preystock.checks.stocks import ragged_ages
from preystock.checks.tables import Tables, found
from preystock.config.msvpa import Msvpa
from preystock.config.pelagic_biomass import PelagicBiomass
from preystock.config.root import Config
from preystock.spans import spans
from preystock.tables.problems import Problem

# Prey without a group matter once they are this share of what was eaten.
_UNGROUPED_SHARE = 0.01


def community_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Names that match nothing, members that are counted twice, and gaps read as zero."""
    if config.msvpa:
        yield from _prey_names(tables, config.msvpa)
        yield from (Problem("", said, warning=True) for said in _counted_twice(config.msvpa))
        for name in config.msvpa.stocks:
            yield from ragged_ages(tables, "catch_at_age", name, config.msvpa.years)
    if config.pelagic_biomass:
        yield from _calibrations(tables, config.pelagic_biomass)


def _prey_names(tables: Tables, msvpa: Msvpa) -> Iterator[Problem]:
    if not tables.has("stomachs", "prey_groups"):
        return
    eaten = tables.names("stomachs", "prey") | tables.names("all_size_stomachs", "prey")
    members = {f"stocks.{name}": one.prey for name, one in msvpa.stocks.items()}
    members |= {f"other_prey.{name}": one.prey for name, one in msvpa.other_prey.items()}
    known = eaten | tables.names("prey_groups", "prey")
    unmatched = [
        f"{name!r} of msvpa.{member}"
        for member, names in members.items()
        for name in names
        if name not in known or eaten.isdisjoint(names)
    ]
    if unmatched:
        message = f"no stomach holds the prey {some(unmatched)}. Correct any name that is misspelt."
        yield tables.about("stomachs", message, warning=True)
    listed = {"EMPTY", *tables.names("prey_groups", "prey"), *sum(members.values(), ())}
    rows = tables.outside("stomachs", "prey", listed)
    share = rows["prey_weight_g"].sum() / (tables["stomachs"]["prey_weight_g"].sum() or 1)
    if share > _UNGROUPED_SHARE and any(one.groups for one in msvpa.other_prey.values()):
        message = (
            f"it has no group for {found(rows, 'prey')}, which make up {share:.0%} of the "
            "stomachs' weight and so are no prey in the MSVPA. Add them."
        )
        yield tables.about("prey_groups", message, warning=True)


def _counted_twice(msvpa: Msvpa) -> Iterator[str]:
    groups = Counter(group for one in msvpa.other_prey.values() for group in set(one.groups))
    for group in (group for group, count in groups.items() if count > 1):
        yield f"msvpa.other_prey: several list the group {group}, so each is credited with it all."
    for (a, one), (b, other) in combinations(msvpa.biomass_predators.items(), 2):
        apart = one.regions and other.regions and set(one.regions).isdisjoint(other.regions)
        if one.species == other.species and not apart:
            yield (
                f"msvpa.biomass_predators: {a} and {b} are both {one.species} in one region, so "
                "those fish eat twice. Give each its own `regions`."
            )


def _calibrations(tables: Tables, settings: PelagicBiomass) -> Iterator[Problem]:
    rows = tables["assessed_biomass"]
    for name, part in settings.components.items():
        where = f"pelagic_biomass.components.{name}"
        yield from tables.lacking("survey_catch", "species", part.species, where, warning=True)
        if (given := part.calibration) and given.biomass != "fit" and len(rows):
            known = rows.loc[(rows["stock"] == given.stock) & rows[given.biomass].notna(), "year"]
            if gaps := set(range(given.years[0], given.years[1] + 1)) - set(known):
                message = (
                    f"{given.stock} has no {given.biomass} for {spans(gaps)}, which {where}"
                    ".calibration asks for. Add them, or change its years."
                )
                yield tables.about("assessed_biomass", message, warning=True)
