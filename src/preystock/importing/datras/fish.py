"""Age-length keys and length-weight curves, from the fish that were sampled singly."""

import numpy as np
import pandas as pd

from preystock.importing import taxa, units
from preystock.importing.records import joined
from preystock.importing.summary import Summary

_UNKNOWN_AGE = 99
_FEWEST_WEIGHED = 30
_POSSIBLE_EXPONENT = (2, 4)
_OUTLYING_FACTOR = 3


def fish_tables(
    fish: pd.DataFrame, condition: pd.Series, summary: Summary
) -> dict[str, pd.DataFrame]:
    """`age_length` and `length_weight`. Without weighed fish, a curve comes from `condition`."""
    complete = fish.dropna(subset=["species", "length_cm"])
    summary.dropped("CA records", len(fish) - len(complete), "they lack a species or a length")
    fish = _in_cm_and_grams(complete, summary)
    aged = fish[(fish["age"] < _UNKNOWN_AGE) & (fish["fish"] > 0)]
    summary.dropped("CA records", len(fish) - len(aged), "they are not aged, and give weights only")
    summary.kept("CA records of aged fish", len(aged), "whether or not their haul is valid")
    plus = (aged["plus_group"] == "+").sum()
    summary.kept("CA records of a plus group", plus, "at the group's first age")
    key = ["species", "year", "season", "length_cm", "age"]

    weighed = fish[fish["weight"] > 0].groupby("species")
    fitted = {name: curve for name, rows in weighed if (curve := _fitted_curve(rows))}
    cubes = {
        name: (np.log(value * 1e-5), 3.0) for name, value in condition.items() if name not in fitted
    }
    summary.kept("length-weight curves", len(fitted), "fitted to the weighed fish")
    summary.filled("length-weight curves", len(cubes), "a cube, through the catches' weights")
    curves = [(name, *curve) for name, curve in sorted((fitted | cubes).items())]
    return {
        "age_length": aged.groupby(key, as_index=False)[["fish"]].sum(),
        "length_weight": pd.DataFrame(curves, columns=["species", "ln_a", "b"]),
    }


def _in_cm_and_grams(fish: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    submitter = joined(fish, ("country", "ship", "year", "season"))
    length = fish["length_cm"].where(taxa.is_fish(fish["aphia"]))
    to_cm, to_grams = units.factors(submitter, length, fish["weight"] / units.usual_grams(length))
    units.report(summary, "CA", submitter, to_cm, to_grams.where(fish["weight"].notna(), 1))
    return fish.assign(length_cm=fish["length_cm"] * to_cm, weight=fish["weight"] * to_grams)


def _fitted_curve(fish: pd.DataFrame) -> tuple[float, float] | None:
    """Least squares in logarithms, without gross outliers, scaled to the mean weight."""
    x, y = np.log(fish["length_cm"].to_numpy()), np.log(fish["weight"].to_numpy() / 1000)
    kept = np.abs(y - 3 * x - np.median(y - 3 * x)) < np.log(_OUTLYING_FACTOR)
    x, y = x[kept], y[kept]
    if len(x) < _FEWEST_WEIGHED or len(np.unique(x)) < 5:
        return None
    b = float(np.polyfit(x, y, 1)[0])
    low, high = _POSSIBLE_EXPONENT
    return (float(np.log(np.mean(np.exp(y - b * x)))), b) if low < b < high else None
