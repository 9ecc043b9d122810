"""An ASAP3 input file as the stock tables, with the nearest config."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from preystock.catch_at_age import Fleet, Model, Series
from preystock.catch_at_age.vector import blocks_by_year
from preystock.errors import InputError
from preystock.formats.asap3 import read_dat, read_fields
from preystock.importing.asap_indices import index_tables, typical_size
from preystock.importing.stock_tables import (
    add_stock_arguments,
    by_age,
    one_path,
    plain_name,
    settings,
    stacked,
    stock_name,
)
from preystock.importing.summary import Imported, Summary

# Numbers whose weight is further than this from the total are on a scale of their own.
_SAME_SCALE = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stock_arguments(parser)
    parser.add_argument(
        "--first-age", type=int, metavar="AGE", help="the true age of the file's age 1 (default: 1)"
    )


def read(
    paths: Sequence[Path], *, stock: str | None = None, first_age: int | None = None
) -> Imported:
    """Read one file. Its data are kept; its priors, phases and yearly sample sizes are not."""
    path, summary = one_path(paths, "ASAP3 file"), Summary()
    if first_age is not None and first_age < 0:
        raise InputError(f"--first-age is {first_age}, but must be 0 or more.")
    dat, name = read_fields(path), stock_name(stock, path)
    first_age = next(age for age in (first_age, dat.first_age, 1) if age is not None)
    model = read_dat(path, first_age=first_age)
    for note in dat.notes:
        summary.warn(note)
    unused = len(dat.index_names) - len(model.indices)
    summary.dropped("indices", unused, "the file does not use them")
    catch, at_age, fleets = _catch_tables(model, summary)
    indices, choices = index_tables(model, path, summary)
    tables = {"catch": catch, "catch_at_age": at_age, "indices": indices}
    tables |= {"biology": [_biology(model, summary)]}
    steepness = model.recruitment.steepness
    recruitment = {"lag": 1, "cv": round(float(np.median(model.recruitment.cv)), 3)}
    if steepness.phase < 1:
        recruitment |= {"steepness": min(steepness.guess, 1.0), "steepness_cv": 0}
    own = {"spawning_time": float(model.spawning_time), "recruitment": recruitment}
    own |= {"fleets": fleets} if len(fleets) > 1 else {"fishery": next(iter(fleets.values()))}
    summary.dropped(
        "sets of priors, phases and starting values",
        1,
        "so a fit of these tables differs from ASAP3's; for that, name the file as `asap_file`",
    )
    return Imported(
        {table: stacked(name, parts) for table, parts in tables.items()},
        summary,
        config=settings(name, model.years, model.ages, model=own | {"indices": choices}),
    )


def _biology(model: Model, summary: Summary) -> pd.DataFrame:
    maturity, spawning = model.maturity, model.spawning_weight
    if model.maturity_is_fecundity:
        maturity, spawning = np.minimum(model.fecundity, 1), np.maximum(model.fecundity, 1)
        summary.converted("fecundities", maturity.size, "to a maturity times a spawning weight")
    summary.kept("rows of biology", maturity.size, f"ages {model.ages[0]}–{model.ages[-1]}")
    return by_age(
        model.years,
        model.ages,
        catch_weight_kg=model.catch_weight,
        stock_weight_kg=model.stock_weight,
        spawning_weight_kg=spawning,
        maturity=maturity,
        natural_mortality=model.natural_mortality,
    )


def _catch_tables(
    model: Model, summary: Summary
) -> tuple[list[pd.DataFrame], list[pd.DataFrame], dict[str, Any]]:
    totals, at_age, choices = [], [], dict[str, Any]()
    for fleet, blocks in zip(model.fleets, blocks_by_year(model), strict=True):
        name = plain_name(fleet.name, [*choices, "predators"], "fleet")
        if not (parts := dict(_parts(fleet))):
            summary.dropped("fleet", 1, f"{name} caught nothing")
            continue
        if not fleet.directed:
            summary.warn(f"{name} is not directed in the file, but the tables make it a fishery.")
        choices[name] = _choice(model, fleet, blocks, parts)
        for category, series in parts.items():
            labels = {"fleet": name} if len(model.fleets) > 1 else {}
            labels |= {"catch_category": category} if category == "discards" else {}
            yearly = {
                "catch_t": series.observed,
                "cv": np.where(series.observed > 0, series.cv, np.nan),
            }
            totals.append(pd.DataFrame({"year": model.years, **yearly, **labels}))
            dead = "dead " * (category == "discards")
            summary.kept(f"years of {dead}{category} of {name}", len(model.years))
            at_age.append(
                _numbers(model, fleet, series, f"{category} of {name}", summary).assign(**labels)
            )
    if not any(map(len, at_age)):
        raise InputError(f"{model.name}: no year of its catch has ages, which the tables need.")
    return totals, at_age, choices


def _parts(fleet: Fleet) -> Iterator[tuple[str, Series]]:
    for category, series in (("landings", fleet), ("discards", fleet.discards)):
        if series is not None and series.observed.any():
            yield category, series


def _numbers(
    model: Model, fleet: Fleet, series: Series, what: str, summary: Summary
) -> pd.DataFrame:
    """ASAP3 takes only the proportions, so a file's numbers may be on any scale."""
    shares = model.proportions(series, fleet.ages)
    numbers, weight = np.where(shares > 0, series.composition, 0.0), series.weight_at_age
    tonnes = (numbers * weight).sum(axis=1)
    aged = (tonnes > 0) & (series.sample_size > 0)
    summary.dropped(f"years of ages in the {what}", ((tonnes > 0) & ~aged).sum(), "sample size 0")
    scale = np.divide(series.observed, tonnes, out=np.ones(len(tonnes)), where=aged)
    rescaled = (scale > _SAME_SCALE) | (scale < 1 / _SAME_SCALE)
    why = "to thousands of fish, so that they weigh the year's total"
    summary.converted(f"years of ages in the {what}", rescaled.sum(), why)
    numbers = numbers * np.where(rescaled, scale, 1.0)[:, None]
    own = {} if np.array_equal(weight, model.catch_weight) else {"fleet_weight_kg": weight}
    rows = by_age(model.years, model.ages, catch_thousands=numbers, **own)
    return rows[np.repeat(aged, len(model.ages))]


def _choice(
    model: Model, fleet: Fleet, blocks: tuple[int, ...], parts: dict[str, Series]
) -> dict[str, Any]:
    curves = [model.blocks[block] for block in set(blocks)]
    curve: dict[str, Any] = {"shape": "logistic"}
    if not any(typical_size(series) for series in parts.values()):
        curve = {"shape": "flat"}
    elif any(one.shape != "logistic" for one in curves):
        curve = {"shape": "by_age", "dome_cv": 0.5} | _flat_top(model, blocks[-1])
    choice: dict[str, Any] = {"cv": None, "sample_size": typical_size(fleet), "selectivity": curve}
    changes = [model.years[at] for at in np.flatnonzero(np.diff(blocks)) + 1]
    if changes and curve["shape"] != "flat":
        choice["new_selectivity_years"] = changes
    if "discards" in parts:
        choice["discards"] = {"sample_size": typical_size(parts["discards"])}
    return choice


def _flat_top(model: Model, block: int) -> dict[str, int]:
    """The age from which the file fixes every older one at 1, if it does."""
    curve = model.blocks[block]
    full = (
        [p.phase < 1 and p.guess == 1 for p in curve.parameters] if curve.shape == "by_age" else []
    )
    flat = [age for at, age in enumerate(model.ages) if full and all(full[at:])]
    return {"flat_from": flat[0]} if flat else {}
