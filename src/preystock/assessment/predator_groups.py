"""Pool predators into the few groups that each have an M2 process."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption.predator_data import Array, PredatorData
from preystock.errors import InputError

Groups = dict[str, tuple[str, ...]]
OTHER_FISH, OTHER_PREDATORS, TOTAL = "other_fish", "other_predators", "all"
# The log error of a predator's value in a year for which it is interpolated.
_INTERPOLATED_SD = 0.5


class Pooled(NamedTuple):
    """One group, by year. `variance` is NaN without an observation, and leaves out the survey's.

    `mean_weights` turns the predators' log consumption into the group's mean over the years, and
    `mean_variance` is the part of that mean's variance that the yearly errors explain.
    """

    consumption_t: Array
    ratio: Array
    variance: Array
    log_abundance: Array
    abundance_sd: Array
    prey: Array
    mean_weights: Array
    mean_variance: float


def joined(one: PredatorData, other: PredatorData) -> PredatorData:
    """Return the predators of both, whose errors are independent; prey weigh as in the first."""
    if twice := set(one.predators) & set(other.predators):
        raise InputError(f"{min(twice)} has stomachs and a series, and would eat twice.")
    stacked: dict[str, Any] = {
        name: np.concatenate([getattr(one, name), getattr(other, name)])
        for name in (field.name for field in fields(one))
        if np.ndim(getattr(one, name)) > 1 and name != "log_covariance"
    }
    size = one.consumption_t.size
    covariance = np.pad(one.log_covariance, (0, other.consumption_t.size))
    covariance[size:, size:] = other.log_covariance
    weight = one.prey_weight_kg
    return replace(
        one,
        predators=one.predators + other.predators,
        log_covariance=covariance,
        prey_weight_kg=np.where(np.isnan(weight), other.prey_weight_kg, weight),
        unusable={**one.unusable, **other.unusable},
        **stacked,
    )


def unusable(data: PredatorData) -> dict[str, str]:
    """Name the predators that cannot be modelled, each with the reason."""
    found = dict(data.unusable)
    for name, eaten, sampled in zip(data.predators, data.consumption_t, data.sampled, strict=True):
        if not (eaten[sampled] > 0).any():
            found[name] = "no consumption of the model's ages was found in the model's years"
    return found


def choose_groups(data: PredatorData, settings: StateSpacePredation) -> Groups:
    """Return the members of each group, from the configured groups or from what each eats."""
    left_out = unusable(data)
    usable = [at for at, name in enumerate(data.predators) if name not in left_out]
    if not usable:
        reasons = "; ".join(f"{name}: {why}" for name, why in left_out.items())
        raise InputError(f"No predator has data to estimate M2 from ({reasons}).")
    usable.sort(key=lambda at: -np.nanmean(data.consumption_t[at]))
    surveyed = {data.predators[at]: bool((data.abundance[at] > 0).any()) for at in usable}
    asked = settings.groups or {name: (name,) for name in [*surveyed][: settings.leading_predators]}
    groups = {}
    for name, members in asked.items():
        if unknown := [one for one in members if one not in surveyed and one not in left_out]:
            raise InputError(
                f"state_space_predation.groups.{name}: {unknown[0]} is not a predator of the "
                f"stock. Its predators: {', '.join(data.predators)}."
            )
        if kept := tuple(one for one in members if one in surveyed):
            groups[name] = kept
        if len({surveyed[one] for one in kept}) > 1:
            raise InputError(
                f"state_space_predation.groups.{name}: it mixes surveyed predators with "
                "ready-made series. Give each kind its own group."
            )
    if TOTAL in groups:
        raise InputError(f"A predator group cannot be called {TOTAL}, the total's name. Rename it.")
    placed = {one for members in groups.values() for one in members}
    for name, kind in ((OTHER_FISH, True), (OTHER_PREDATORS, False)):
        if rest := tuple(one for one, has in surveyed.items() if has == kind and one not in placed):
            if name in groups:
                raise InputError(
                    f"state_space_predation.groups: {name} is the name for unlisted predators, "
                    f"such as {rest[0]}. List them all, or rename the group."
                )
            groups[rest[0] if len(rest) == 1 and rest[0] not in groups else name] = rest
    return groups


def pool(data: PredatorData, members: tuple[str, ...]) -> Pooled:
    """Sum a group's predators. One that lacks a year is interpolated, and so never eats nothing."""
    rows = [data.predators.index(name) for name in members]
    eaten, counted = data.consumption_t[rows], data.abundance[rows]
    sampled = data.sampled[rows] & (eaten > 0)
    log_abundance = abundance_sd = np.full(len(data.years), np.nan)
    if surveyed := bool((counted > 0).any()):
        appetite = _appetite(eaten, counted)
        log_abundance, abundance_sd = _surveyed_total(appetite, counted, data.abundance_sd[rows])
        eaten = np.where(np.isnan(eaten), appetite, eaten)
    else:
        eaten = _interpolated(eaten)
    total = eaten.sum(axis=0)
    shares = eaten / np.where(total > 0, total, np.inf)

    information = np.nan_to_num(data.sample_information[rows]) * sampled
    if information.any():
        known = np.where(information.any(axis=0), information.sum(axis=0), np.nan)
        ratio = (information * np.nan_to_num(data.sample_ratio[rows])).sum(axis=0) / known
        variance = 1 / known
    else:
        own = np.maximum(data.log_variance[rows] - np.nan_to_num(data.abundance_sd[rows]) ** 2, 0)
        variance = (shares**2 * np.where(sampled, own, _INTERPOLATED_SD**2)).sum(axis=0)
        ratio = np.full(len(total), np.nan)
    observed = sampled.any(axis=0) & (np.isfinite(log_abundance) | (not surveyed))
    variance = np.where(observed, variance, np.nan)

    weights = np.nan_to_num(1 / np.maximum(variance, 1e-4))
    weights /= weights.sum() or 1.0
    mean_weights = np.zeros(data.consumption_t.shape)
    mean_weights[rows] = shares * weights
    explained = np.nansum(weights**2 * (variance + np.nan_to_num(abundance_sd) ** 2))
    prey = _independent_prey(data.prey_at_age[rows], data.prey_samples[rows])
    return Pooled(
        total, ratio, variance, log_abundance, abundance_sd, prey, mean_weights.ravel(), explained
    )


def lasting_errors(data: PredatorData, groups: list[Pooled]) -> Array:
    """Return a root of the covariance of the groups' errors that more years do not average out."""
    weights = np.array([group.mean_weights for group in groups])
    covariance = weights @ np.nan_to_num(data.log_covariance) @ weights.T
    variances, axes = np.linalg.eigh(covariance - np.diag([g.mean_variance for g in groups]))
    return np.asarray((axes * np.sqrt(np.maximum(variances, 0.0))) @ axes.T)


def _interpolated(values: Array) -> Array:
    year = np.arange(values.shape[1])
    return np.array([np.interp(year, year[v >= 0], v[v >= 0]) for v in values])


def _appetite(eaten: Array, counted: Array) -> Array:
    """Put each predator's abundance in tonnes of its usual consumption, so that they add."""
    both = (eaten > 0) & (counted > 0)
    if not both.any(axis=1).all():
        raise InputError("A surveyed predator needs a year with both consumption and abundance.")
    usual = np.where(both, eaten, 0).sum(axis=1) / np.where(both, counted, 0).sum(axis=1)
    return np.asarray(_interpolated(counted) * usual[:, None])


def _surveyed_total(appetite: Array, counted: Array, sd: Array) -> tuple[Array, Array]:
    total = np.where((counted > 0).any(axis=0), appetite.sum(axis=0), np.nan)
    sd = np.where(np.isfinite(counted + sd), sd, _INTERPOLATED_SD)
    logs = np.log(total)
    return logs - np.nanmean(logs), np.linalg.norm(appetite * sd, axis=0) / total


def _independent_prey(counts: Array, samples: Array) -> Array:
    """Prey of one tow are alike, so a year's count for no more than the tows they came from."""
    counts = np.nan_to_num(counts)
    measured = counts.sum(axis=2)
    weight = np.minimum(np.nan_to_num(samples) / np.where(measured > 0, measured, 1.0), 1.0)
    return np.asarray((counts * weight[..., None]).sum(axis=0))
