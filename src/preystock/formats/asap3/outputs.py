"""The result files of ASAP3 that ASAPplots reads: .rdat, .std, .cor and .par."""

from pathlib import Path

import numpy as np

from preystock.catch_at_age import Fit, Trajectory, layout, sensitivities, state_at
from preystock.catch_at_age.vector import Positions, blocks_by_year
from preystock.dynamics import Array
from preystock.files import write_text
from preystock.formats.asap3.admb_files import Derived, par_text, std_and_cor_text
from preystock.formats.asap3.fields import DatFile
from preystock.formats.asap3.rdat import rdat_text
from preystock.reference_points.asap3 import Asap3Points, asap3_points, points_at

_SERIES = {
    "Freport": "f_report",
    "TotJan1B": "biomass",
    "SSB": "ssb",
    "ExploitableB": "exploitable_biomass",
    "recruits": "recruits",
}
_STATUS = ("MSY", "SSBmsy_report", "Fmsy_report", "SSBmsy_ratio", "Fmsy_ratio")
_STEP = 1e-7


def write_outputs(fit: Fit, dat: DatFile, stem: Path) -> None:
    """Write the files of a fit of `dat`; .std and .cor only if the fit has standard errors."""
    at, points = layout(fit.model).positions, asap3_points(fit.model, fit.state)
    texts = {
        "rdat": rdat_text(fit, dat, at, points.report_scale if points else {}),
        "par": par_text(fit, at),
    }
    if fit.covariance is not None and fit.standard_errors is not None:
        derived = _derived(fit, fit.standard_errors, at, points)
        texts["std"], texts["cor"] = std_and_cor_text(fit, fit.covariance, at, derived)
    for suffix in ("rdat", "par", "std", "cor"):
        path = stem.with_name(f"{stem.name}.{suffix}")
        if suffix in texts:
            write_text(texts[suffix], path)
        else:
            path.unlink(missing_ok=True)


def _derived(
    fit: Fit, errors: Trajectory, at: Positions, points: Asap3Points | None
) -> dict[str, Derived]:
    slopes = sensitivities(fit)
    found = {
        label: Derived(
            getattr(fit.state, name), getattr(slopes, name), np.isnan(getattr(errors, name))
        )
        for label, name in _SERIES.items()
    }
    values, jacobian = np.full(len(_STATUS), np.nan), np.zeros((len(_STATUS), at.size))
    if points is not None:
        values, jacobian = _status(points), _status_jacobian(fit, at, points, slopes.ssb[-1])
    for label, value, row in zip(_STATUS, values[:, None], jacobian[:, None], strict=True):
        found[label] = Derived(value, row, points is None)
    return found


def _status(points: Asap3Points) -> Array:
    fmsy = points.report_scale["Fmsy"]
    return np.array([points.msy, points.ssb_msy, fmsy, points.ssb_ratio, points.f_ratio])


def _status_jacobian(fit: Fit, at: Positions, points: Asap3Points, last_ssb: Array) -> Array:
    """As in ASAP3, FMSY's multiplier counts as known, because a bisection has no derivative."""
    base, fmsy = _status(points), {"Fmsy": points.multiplier["Fmsy"]}

    def slope(position: int) -> Array:
        moved = fit.values.copy()
        moved[position] += _STEP
        return (_status(points_at(fit.model, state_at(fit, moved), fmsy)) - base) / _STEP

    jacobian = np.zeros((len(base), at.size))
    selectivity = {
        p for blocks in blocks_by_year(fit.model) for p in at.blocks[blocks[-1]].positions
    }
    for position in (*selectivity, at.scaler, at.steepness):
        if fit.parameters.estimated[position]:
            jacobian[:, position] = slope(position)
    for first, steps in zip(at.first_f, at.f_steps, strict=True):
        # Each of a fleet's steps moves its last F exactly as its first F does.
        jacobian[:, [first, *steps]] = slope(first)[:, None]
    if points.ssb_msy > 0:
        jacobian[3] = (last_ssb - points.ssb_ratio * jacobian[1]) / points.ssb_msy
    return jacobian
