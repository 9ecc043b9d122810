"""What is known of each predator of a stock, in the form that the state-space model takes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from preystock.errors import InputError
from preystock.files import PathLike, read_json, write_json

Array = NDArray[np.float64]
FORMAT_VERSION = 1
_BY_YEAR = (
    *("consumption_t", "young_t", "sampled", "sample_ratio", "sample_information"),
    *("abundance", "abundance_sd", "prey_samples"),
)


@dataclass(frozen=True, eq=False, kw_only=True)
class PredatorData:
    """Arrays run predator, model year, model age. What is not known is NaN, never zero.

    `consumption_t` is of the model's ages, and `young_t` of younger prey. `log_covariance` is that
    of log `consumption_t.ravel()`, with the survey's error but without the error of scale, which
    all share. `sampled` marks the years with stomachs, or with a value of a ready-made series.

    A diet model smooths over years, so its estimates are not observations: a year's stomachs
    would be counted in its neighbours too. `sample_ratio` is what a year's own stomachs held over
    what the diet model expects of them, zero if they held none, and `sample_information` is one
    over that ratio's variance. Both are NaN for a series that was not smoothed.

    `abundance` is the survey's, weighted by how much of the prey each size eats, on any scale;
    a year's consumption is proportional to it. `abundance_sd` is the error of its logarithm.

    `prey_at_age` counts each measured prey once, in its own year, and `prey_samples` is the number
    of independent samples (tows) that they came from. `prey_weight_kg` is by age alone.
    `unusable` names the predators that are left out, each with the reason.
    """

    years: range
    ages: range
    predators: tuple[str, ...]
    consumption_t: Array
    young_t: Array
    log_covariance: Array
    sampled: NDArray[np.bool_]
    sample_ratio: Array
    sample_information: Array
    abundance: Array
    abundance_sd: Array
    prey_at_age: Array
    prey_samples: Array
    prey_weight_kg: Array
    unusable: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        by_year = (len(self.predators), len(self.years))
        shapes: dict[str, tuple[int, ...]] = dict.fromkeys(_BY_YEAR, by_year)
        shapes["log_covariance"] = (by_year[0] * by_year[1],) * 2
        shapes["prey_at_age"] = (*by_year, len(self.ages))
        shapes["prey_weight_kg"] = (len(self.ages),)
        for name, shape in shapes.items():
            values = np.asarray(getattr(self, name), bool if name == "sampled" else float)
            if values.shape != shape:
                raise InputError(f"{name} has shape {values.shape}, but needs {shape}.")
            object.__setattr__(self, name, values)

    @property
    def log_variance(self) -> Array:
        """The variance of log consumption, by predator and year."""
        return self.log_covariance.diagonal().reshape(self.consumption_t.shape)

    def save(self, path: PathLike) -> None:
        """Write the data as JSON, for `load`."""
        record: dict[str, Any] = {one.name: getattr(self, one.name) for one in fields(self)}
        record |= {name: [record[name][0], record[name][-1]] for name in ("years", "ages")}
        record |= {"log_covariance": self.log_covariance.round(8), "unusable": dict(self.unusable)}
        write_json({"format_version": FORMAT_VERSION, **record}, path)

    @classmethod
    def load(cls, path: PathLike) -> PredatorData:
        """Read what `save` wrote."""
        record = read_json(path)
        if not isinstance(record, dict) or record.get("format_version") != FORMAT_VERSION:
            raise InputError(
                f"{path}: is not predator data of format version {FORMAT_VERSION}. Upgrade "
                "preystock, or estimate consumption again."
            )
        try:
            values = {one.name: record[one.name] for one in fields(cls)}
            for name in ("years", "ages"):
                values[name] = range(record[name][0], record[name][1] + 1)
            values["predators"] = tuple(record["predators"])
            return cls(**values)
        except (InputError, LookupError, TypeError, ValueError) as error:
            raise InputError(f"{path}: is damaged ({error}). Estimate consumption again.") from None
