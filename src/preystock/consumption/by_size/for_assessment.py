"""An estimate by size, as the data of the state-space predation model."""

import numpy as np
from numpy.typing import NDArray

from preystock.consumption.by_size.prey_sizes import length_class
from preystock.consumption.by_size.samples import SizeSamples
from preystock.consumption.estimate import ConsumptionEstimate
from preystock.consumption.predator_data import PredatorData
from preystock.errors import InputError
from preystock.survey.design import Array

# One measured prey never stands for more than this many times its share, or less than its inverse.
_MOST_REWEIGHTING = 5.0


def predator_data(estimate: ConsumptionEstimate) -> PredatorData:
    """Each surveyed predator's consumption, abundance and measured prey, in the model's years."""
    samples, recipe = estimate.samples, estimate.recipe
    if not isinstance(samples, SizeSamples):
        raise InputError(
            f"stocks.{recipe.stock}.diet: the predators' data come from consumption by size. "
            "Set `method: by_size`."
        )
    eaten, errors, first = samples.eaten, samples.errors, recipe.ages[0]
    at_age = _pooled_if_asked(samples.at_age(samples.tonnes_by_prey_cm()), samples)
    modelled, young = at_age[..., 0, first:].sum(axis=-1), at_age[..., 0, :first].sum(axis=-1)
    known = np.isfinite(eaten.tonnes) & estimate.years.surveyed
    whole = known.all(axis=-1) & (modelled.sum(axis=-1) > 0)
    share = _ratio(modelled, modelled + young) * whole[..., None]
    covariance = errors.covariance(errors.by_year(share))

    usual_share = _ratio(modelled.sum(axis=1), (modelled + young).sum(axis=1))[:, None]
    weight = np.where(known, usual_share / eaten.diet.by_year, 0)
    of_survey = errors.covariance(errors.by_year(weight), ("abundance", "temperature"))
    abundance = _whole_years(np.nan_to_num(eaten.tonnes) * weight, known)

    rows, fit = eaten.diet.rows, eaten.diet.fit
    information, evidence = np.zeros((2, *whole.shape))
    np.add.at(information, (rows["p"], rows["y"]), fit.information)
    np.add.at(evidence, (rows["p"], rows["y"]), fit.evidence)
    prey_at_age, prey_samples = _measured_prey(samples)
    tonnes, thousands = at_age.sum(axis=(0, 1, 2))[:, first:]

    names, usable = recipe.consumption.predators, np.flatnonzero(whole.any(axis=1))
    years = range(recipe.years[0], recipe.years[1] + 1)
    cells = np.ix_(usable, np.array(years) - recipe.span[0])
    flat = np.arange(whole.size).reshape(whole.shape)[cells].ravel()
    by_year = {
        "consumption_t": np.where(whole, modelled.sum(axis=-1), np.nan),
        "young_t": np.where(whole, young.sum(axis=-1), np.nan),
        "sampled": information > 0,
        "sample_ratio": _ratio(evidence, information, np.nan),
        "sample_information": np.where(information > 0, information, np.nan),
        "abundance": abundance,
        "abundance_sd": np.sqrt(of_survey.diagonal()).reshape(whole.shape) + 0 * abundance,
        "prey_at_age": prey_at_age,
        "prey_samples": prey_samples,
    }
    return PredatorData(
        years=years,
        ages=range(first, recipe.ages[1] + 1),
        predators=tuple(names[at] for at in usable),
        log_covariance=covariance[np.ix_(flat, flat)],
        prey_weight_kg=_ratio(tonnes, thousands, np.nan),
        unusable={
            name: "it has no stomachs" if source == "none" else "no whole year has its catches"
            for at, (name, source) in enumerate(zip(names, eaten.seen.source, strict=True))
            if at not in usable
        },
        **{name: values[cells] for name, values in by_year.items()},
    )


def _ratio(top: Array, bottom: Array, otherwise: float = 0.0) -> Array:
    return np.divide(
        top, bottom, np.full(np.broadcast(top, bottom).shape, otherwise), where=bottom > 0
    )


def _pooled_if_asked(at_age: Array, samples: SizeSamples) -> Array:
    if samples.recipe.diet.young_prey == "pooled":
        first = samples.recipe.ages[0]
        at_age[..., first] += at_age[..., :first].sum(axis=-1)
        at_age[..., :first] = 0
    return at_age


def _whole_years(seasonal: Array, known: NDArray[np.bool_]) -> Array:
    """A year that lacks a season is raised by its usual share, if it has a fifth of a year's."""
    usual = (seasonal * known.all(axis=-1, keepdims=True)).sum(axis=1, keepdims=True)
    covered = _ratio((usual * known).sum(axis=-1), usual.sum(axis=-1))
    total = seasonal.sum(axis=-1)
    return np.where((covered >= 0.2) & (total > 0), _ratio(total, covered), np.nan)


def _measured_prey(samples: SizeSamples) -> tuple[Array, Array]:
    """Prey at age and the tows that they came from, by predator and year.

    Each prey is reweighted from the lengths of the predators opened to those of the population.
    """
    items, diet = samples.prey.items, samples.eaten.diet
    in_sea = samples.tonnes_by_class.sum(axis=(1, 2))
    opened = np.zeros(in_sea.shape)
    np.add.at(opened, (diet.rows["p"], length_class(diet.rows["cm"])), diet.fit.mean(diet.amounts))
    in_sea, opened = (_ratio(one, one.sum(axis=1, keepdims=True)) for one in (in_sea, opened))
    weight = _ratio(in_sea, opened, 1.0).clip(1 / _MOST_REWEIGHTING, _MOST_REWEIGHTING)

    ages = samples.keys.shares()[items["y"], items["s"], items["cm"]]
    ages = _pooled_if_asked(ages, samples)[:, samples.recipe.ages[0] :]
    shape, at = samples.eaten.tonnes.shape[:2], (items["p"], items["y"])
    weighted, counted, tows = np.zeros((*shape, ages.shape[1])), *np.zeros((2, *shape))
    np.add.at(weighted, at, ages * weight[items["p"], items["z"]][:, None])
    np.add.at(counted, at, ages.sum(axis=1))
    # A tow counts as far as its prey are of the model's ages.
    surest = items.assign(old=ages.sum(axis=1)).groupby(["p", "y", "cluster"], as_index=False).max()
    np.add.at(tows, (surest["p"], surest["y"]), surest["old"])
    return weighted * _ratio(counted, weighted.sum(axis=-1))[..., None], tows
