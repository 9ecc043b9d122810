"""The .par, .std and .cor files, in the layout that ADMB gives them for ASAP3."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.vector import Curve, Positions
from preystock.dynamics import Array, Values

# ADMB reports recruitment deviations before centring, so their errors include that of the mean.
_MEAN_DEVIATION_VARIANCE = 5e-5


class Derived(NamedTuple):
    """Estimates, their derivatives by parameter, and which have no standard error."""

    values: Array
    jacobian: Array
    undetermined: Array | bool = False


def par_text(fit: Fit, at: Positions) -> str:
    """Return every parameter, fixed ones included."""
    lines = [
        f"# Number of parameters = {fit.parameters.estimated.sum()} Objective function value = "
        f"{fit.objective:.15g}  Maximum gradient component = {fit.max_gradient:.15g}"
    ]
    for name, rows in _groups(at).items():
        values = [fit.values[list(row)] for row in rows]
        if name == "log_q_devs" and not any(rows):
            counts = (np.isfinite(index.observed).sum() for index in fit.model.indices)
            values = [np.zeros(max(count - 1, 0)) for count in counts]
        lines += [f"# {name}:", *(" ".join(f"{v:.12g}" for v in row.tolist()) for row in values)]
    return "\n".join(lines) + "\n"


def std_and_cor_text(
    fit: Fit, covariance: Array, at: Positions, derived: Mapping[str, Derived]
) -> tuple[str, str]:
    """Return standard errors and correlations: estimated parameters, then `derived` series."""
    free = fit.parameters.estimated
    named = [(n, p) for n, rows in _groups(at).items() for row in rows for p in row if free[p]]
    names, places = [name for name, _ in named], [place for _, place in named]
    names += [name for name, series in derived.items() for _ in series.values]
    values = np.concatenate([fit.values[places], *(series.values for series in derived.values())])
    jacobian = np.vstack([np.eye(len(free))[places], *(s.jacobian for s in derived.values())])
    if free[at.recruit_deviations[0]]:
        covariance = covariance.copy()
        covariance[np.ix_(at.recruit_deviations, at.recruit_deviations)] += _MEAN_DEVIATION_VARIANCE
    joint = jacobian @ covariance @ jacobian.T
    errors = np.sqrt(np.maximum(joint.diagonal(), 0.0))
    scale = np.where(errors > 0, errors, np.inf)
    correlations = joint / scale / scale[:, None]
    np.fill_diagonal(correlations, 1.0)
    undetermined: list[Values] = [
        [fit.parameters.names[place] in fit.undetermined for place in places],
        *(np.broadcast_to(s.undetermined, len(s.values)) for s in derived.values()),
    ]
    errors[np.concatenate(undetermined).astype(bool)] = np.nan
    rows = [
        f"{number:6d}   {name:<22}" + f"{value:11.4e} {error:10.4e}".replace("nan", " NA")
        for number, (name, value, error) in enumerate(
            zip(names, values.tolist(), errors.tolist(), strict=True), 1
        )
    ]
    header = " index   name                  value      std.dev"
    cor = [
        f" The logarithm of the determinant of the hessian = {_log_determinant(covariance):.6g}",
        header + "".join(f"{number:8d}" for number in range(1, len(rows) + 1)),
        *map(str.__add__, rows, _lower_triangle(correlations)),
    ]
    return "\n".join([header, *rows]) + "\n", "\n".join(cor) + "\n"


def _groups(at: Positions) -> dict[str, Sequence[Sequence[int]]]:
    """ADMB's name for each group of parameters, and the positions on each of its lines."""

    def singles(name: str, curves: Sequence[Curve | None]) -> dict[str, Sequence[Sequence[int]]]:
        places = (place for curve in curves if curve for place in curve.positions)
        return {f"{name}[{number}]": [[place]] for number, place in enumerate(places, 1)}

    return {
        **singles("sel_params", at.blocks),
        "log_Fmult_year1": [at.first_f],
        "log_Fmult_devs": at.f_steps,
        "log_recruit_devs": [at.recruit_deviations],
        "log_N_year1_devs": [at.first_year],
        "log_q_year1": [at.q],
        "log_q_devs": at.q_steps,
        **singles("index_sel_params", at.index_curves),
        "log_SR_scaler": [[at.scaler]],
        "SR_steepness": [[at.steepness]],
    }


def _log_determinant(covariance: Array) -> float:
    """That of the Hessian on the natural scale, over the directions that have a variance."""
    variances = np.linalg.eigvalsh(covariance)
    return float(-np.log(variances[variances > 1e-14 * variances.max()]).sum())


def _lower_triangle(correlations: Array) -> list[str]:
    """Print four decimals by arithmetic: formatting each number takes longer than many fits."""
    size = len(correlations)
    lower = np.nan_to_num(correlations[np.tri(size, dtype=bool)])
    steps = np.rint(np.clip(lower, -1, 1) * 10_000).astype(np.intp) + 10_000
    every = np.arange(-10_000, 10_001)
    cells = np.full((len(every), 8), ord(" "), dtype=np.uint8)
    cells[every < 0, 1], cells[:, 3] = ord("-"), ord(".")
    cells[:, [2, 4, 5, 6, 7]] = abs(every)[:, None] // [10_000, 1000, 100, 10, 1] % 10 + ord("0")
    text = cells.view(np.uint64)[steps].tobytes().decode()
    return [text[4 * row * (row + 1) : 4 * (row + 1) * (row + 2)] for row in range(size)]
