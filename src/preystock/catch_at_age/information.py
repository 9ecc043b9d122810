"""Fisher information: a stand-in for the Hessian that is cheap and never negative.

It only steers the search. Estimates and errors come from the exact gradient.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from preystock.catch_at_age.graph import OFFSET, natural_positions
from preystock.catch_at_age.graph_structure import SeriesForm
from preystock.catch_at_age.population import TINY
from preystock.catch_at_age.state_derivatives import Tangent
from preystock.dynamics import Array, mean_survival


def information(tangent: Tangent, weights: Mapping[str, Array]) -> Array:
    """Return the information in the whole vector.

    `weights` holds, by quantity, the weights of squares and the counts of compositions.
    """
    form, at = tangent.form, tangent.form.positions
    # Selectivity and a constant q are parameters themselves, and stay out of the large product.
    first_q = form.ages + len(form.fleets)
    steady = {first_q + k: q for k, q in enumerate(at.q) if not at.q_steps[k]}
    steady |= dict(enumerate(tangent.selected, tangent.first_selected))
    moving, places = [v for v in range(tangent.size) if v not in steady], list(steady.values())
    rows = np.concatenate(list(_local_rows(tangent, weights)), axis=1)
    local, slopes = rows.transpose(0, 2, 1) @ rows, tangent.yearly[:, moving]
    yearly, stacked = local[:, moving], slopes.reshape(-1, at.size)
    total = stacked.T @ (yearly.take(moving, axis=2) @ slopes).reshape(stacked.shape)
    cross = stacked.T @ yearly.take(list(steady), axis=2).reshape(len(stacked), len(steady))
    total[:, places] += cross
    total[places] += cross.T
    total[np.ix_(places, places)] += local.sum(axis=0)[np.ix_(list(steady), list(steady))]
    rows = np.vstack(list(_whole_rows(tangent, weights)))
    scale, natural = np.ones(len(total)), natural_positions(form)
    scale[natural] = 1 / np.maximum(tangent.values[natural], 1e-8)
    return total + rows.T @ rows + np.diag(2 * weights["parameters"] * scale**2)


def _root(weights: Array) -> Array:
    return np.sqrt(2 * np.maximum(weights, 0.0))


def _local_rows(tangent: Tangent, weights: Mapping[str, Array]) -> Iterator[Array]:
    """Yield weighted derivatives of residuals, by year, residual and local variable."""
    form, outputs = tangent.form, tangent.outputs
    for series in form.series:
        yield _series_rows(tangent, series, weights)
    peaks = outputs["blocks"].reshape(-1, form.ages).max(axis=1)
    multipliers = outputs["multipliers"].reshape(-1, form.years)
    for g, fleet in enumerate(form.fleets):
        peak_f = multipliers[g] * peaks[list(fleet.blocks)]
        if (over := peak_f > tangent.inputs["f_cap"]).any():
            rows = np.zeros((form.years, 1, tangent.size))
            rows[:, 0, form.ages + g] = over * peak_f * _root(weights[f"excess f {g}"])
            yield rows
    if form.f_penalty:
        f = outputs["z"] - tangent.inputs["natural_mortality"]
        yield tangent.z * (_root(weights["f"]).reshape(f.shape) / (f + OFFSET))[..., None]


def _series_rows(tangent: Tangent, series: SeriesForm, weights: Mapping[str, Array]) -> Array:
    form, key = tangent.form, series.key
    counts, slopes = _counts(tangent, series)
    weight = tangent.inputs.get(f"{key} weight", np.ones_like(counts))
    unit = weight if series.total_in_weight else np.ones_like(counts)
    offset = TINY if series.kind == "index" else OFFSET
    total = (unit / ((counts * unit).sum(axis=1, keepdims=True) + offset))[:, None] @ slopes
    if series.kind == "index":
        total[:, 0, form.ages + len(form.fleets) + series.source] = 1
    total *= _root(weights[key])[:, None, None]
    if not series.fits_composition:
        return total
    if series.composition_in_weight:
        counts, slopes = counts * weight, slopes * weight[..., None]
    sums = counts.sum(axis=1, keepdims=True) + TINY
    shares = counts / sums
    sizes = weights[f"{key} composition"].reshape(counts.shape).sum(axis=1, keepdims=True)
    slopes -= shares[..., None] * slopes.sum(axis=1, keepdims=True)
    slopes *= (np.sqrt(sizes / (shares + 1e-8)) / sums * (sums > 1e-50))[..., None]
    return np.concatenate([total, slopes], axis=1)


def _counts(tangent: Tangent, series: SeriesForm) -> tuple[Array, Array]:
    """Return the fish that a series catches at each of its ages, with their local derivatives."""
    form, outputs, ages = tangent.form, tangent.outputs, series.ages
    month = form.indices[series.source].month if series.kind == "index" else -1
    z = outputs["z"][:, ages] + 1e-8
    if month == -1:
        share = mean_survival(z)
        log_slope = (np.exp(-z) / share - 1) / z
    else:
        log_slope = np.full_like(z, (1 - month) / 12)
        share = np.exp(log_slope * z)
    present = outputs["numbers"][:, ages] * share
    if series.kind != "index":
        taken, slopes = outputs[f"{series.key} f"], tangent.deaths[series.key]
    elif (fleet := form.indices[series.source].fleet) is not None:
        blocks = list(form.fleets[fleet].blocks)
        taken, slopes = outputs["blocks"].reshape(-1, form.ages)[blocks], tangent.blocks[blocks]
    else:
        taken = outputs[f"{series.key} curve"]
        slopes = tangent.curve(form.positions.index_curves[series.source])
    counts = present * taken[..., ages]
    slopes = present[..., None] * slopes[..., ages, :]
    slopes += (counts * log_slope)[..., None] * tangent.z[:, ages]
    slopes[:, range(counts.shape[1]), range(ages.start, ages.stop)] += counts
    return counts, slopes


def _whole_rows(tangent: Tangent, weights: Mapping[str, Array]) -> Iterator[Array]:
    """Yield weighted derivatives of the residuals that span years, over the whole vector."""
    form, z, dz = tangent.form, tangent.outputs["z"], tangent.whole_z
    deviations = np.eye(form.positions.size)[form.positions.recruit_deviations]
    mean = deviations.mean(axis=0)
    yield _root(weights["deviations"])[:, None] * (deviations - mean)
    yield _root(weights["mean deviation"]) * mean
    if weights["mean f"].any():
        total_f = (z - tangent.inputs["natural_mortality"]).sum() + TINY
        yield _root(weights["mean f"]) * dz.sum(axis=(0, 1)) / total_f
    for g, fleet in enumerate(form.fleets):
        if fleet.gaps:
            levels = tangent.yearly[:, form.ages + g]
            departures = levels - tangent.inputs[f"known years {g}"] @ levels
            yield _root(weights[f"gaps {g}"])[:, None] * departures
    if form.first_year_penalty:
        rows = tangent.log_numbers[0].copy()
        if form.equilibrium_target:
            rows -= tangent.log_first_expected + dz[0] - dz[0].cumsum(axis=0)
            rows[-1] += dz[0, -1] / np.expm1(min(z[0, -1], 100.0) + TINY)
        yield _root(weights["first year"])[:, None] * rows
