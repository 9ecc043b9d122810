"""The catches whose fish were measured, and the faults that their lengths can have."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.errors import InputError
from preystock.survey.design import Array, Tables, name_some
from preystock.survey.lookup import places

# Raising a subsample to the catch rounds the number at each length.
_SHARE_OFF, _FISH_OFF = 0.1, 1.0
# Inches for centimetres, the least of the usual slips, make a sixteenfold difference.
_MOST_WEIGHT_RATIO = 3.0
_LONGEST_CM = 600


@dataclass(frozen=True)
class WeightCurve:
    """Kilograms at a length in centimetres."""

    ln_a: float
    b: float

    @classmethod
    def of(cls, tables: Tables, species: str) -> "WeightCurve":
        curves = tables["length_weight"].set_index("species")
        if species not in curves.index:
            raise InputError(
                f"length_weight, column species: {species} has no row, so its lengths cannot be "
                "set against its weights. Add one."
            )
        return cls(float(curves.at[species, "ln_a"]), float(curves.at[species, "b"]))

    def kg(self, length_cm: Array) -> Array:
        return np.exp(self.ln_a) * length_cm**self.b

    def log_cm(self, kg: Array) -> Array:
        return (np.log(kg) - self.ln_a) / self.b


@dataclass(frozen=True, eq=False)
class Measured:
    """One predator's `rows` of `survey_lengths`. Its fish weigh `condition` times the `curve`."""

    rows: pd.DataFrame
    curve: WeightCurve
    condition: float
    notes: tuple[str, ...]


def measured_catches(tables: Tables, predators: Sequence[str]) -> dict[str, Measured]:
    """Each predator's lengths, once they are seen to agree with the numbers and weights caught."""
    if "survey_lengths" not in tables or tables["survey_lengths"].empty:
        raise InputError(
            "survey_lengths: the table is missing or empty, and consumption `by_size` needs the "
            "predators' lengths in at least some tows. Add them, or set the diet's "
            "`method: pooled`."
        )
    lengths, catch = tables["survey_lengths"], tables["survey_catch"]
    lengths = lengths[lengths["number"] > 0]
    measured, caught = lengths.groupby("species").indices, catch.groupby("species").indices
    if absent := [name for name in predators if name not in measured]:
        raise InputError(
            f"survey_lengths, column species: {name_some(absent)} has stomachs but no lengths. "
            "Add those of some tows, or remove it from `consumption.predators`."
        )
    return {
        name: _checked(name, lengths.take(measured[name]), catch.take(caught.get(name, [])), tables)
        for name in predators
    }


def _checked(name: str, rows: pd.DataFrame, catch: pd.DataFrame, tables: Tables) -> Measured:
    curve = WeightCurve.of(tables, name)
    tow, tows = rows["tow"].factorize()
    number, fish_kg = rows["number"].to_numpy(float), curve.kg(rows["length_cm"].to_numpy(float))
    own_number, own_kg = np.bincount(tow, number), np.bincount(tow, number * fish_kg)
    place = places(catch["tow"], tows)
    catch, place = catch[place >= 0], place[place >= 0]
    if len(uncaught := tows[np.bincount(place, minlength=len(tows)) == 0]):
        raise InputError(
            f"survey_lengths, column tow: {name} has lengths in tow {name_some(list(uncaught))}, "
            "but no row in survey_catch. Add the catch, or correct the tow."
        )
    counted, weighed = (np.bincount(place, catch[column]) for column in ("number", "weight_kg"))
    # A catch of no fish that has a weight was not counted.
    counted[(counted == 0) & (weighed > 0)] = np.nan
    excess = (own_number - counted) / np.maximum(_SHARE_OFF * counted, _FISH_OFF)

    def described(wrong: Array) -> str:
        first, others = wrong.argmax(), wrong.sum() - 1
        return (
            f"survey_lengths, column number: the lengths of {name} in tow {tows[first]} add up to "
            f"{own_number[first]:g} fish, but survey_catch has {counted[first]:g}"
            + (f"; {others} more tows differ likewise." if others else ".")
        )

    if (excess > 1).any():
        raise InputError(
            f"{described(excess > 1)} Give both before conversion and for the same length of tow, "
            "and remove repeated rows."
        )
    notes = []
    if (excess < -1).any():
        notes.append(f"{described(excess < -1)} They are taken as a random sample of the catch.")
    ratio = weighed / np.where(counted > 0, counted, np.nan) / (own_kg / own_number)
    return Measured(rows, curve, _condition(name, rows, ratio, weighed.astype(float)), tuple(notes))


def _condition(name: str, rows: pd.DataFrame, ratio: Array, weight_kg: Array) -> float:
    """Mean weight as weighed over that from the lengths, in the heavier half of the catches."""
    ratio, weight_kg, condition = ratio[ratio > 0], weight_kg[ratio > 0], 1.0
    if len(ratio):
        condition = float(np.median(ratio[weight_kg >= np.median(weight_kg)]))
    if not 1 / _MOST_WEIGHT_RATIO < condition < _MOST_WEIGHT_RATIO:
        raise InputError(
            f"survey_lengths, column length_cm: by its lengths (median "
            f"{rows['length_cm'].median():g}), {name} weighs {1 / condition:.3g} times what "
            "survey_catch says. Lengths must be in cm, not mm, m or inches, and weights in kg; "
            "check length_weight too."
        )
    require_centimetres(rows["length_cm"], rows["tow"], "survey_lengths, column length_cm", name)
    return condition


def require_centimetres(length: pd.Series, tow: pd.Series, place: str, name: str) -> None:
    """Refuse a length far beyond a predator's others, as a few in millimetres are."""
    usual = length.quantile(0.9, interpolation="lower")
    if (odd := length > min(5 * usual, _LONGEST_CM)).any():
        raise InputError(
            f"{place}: {name} is {length[odd].iloc[0]:g} cm long in tow {tow[odd].iloc[0]}, and "
            f"nine in ten are at most {usual:g} cm. Lengths must be in cm, not mm."
        )
