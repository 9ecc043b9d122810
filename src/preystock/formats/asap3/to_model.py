"""The model that an ASAP3 input file describes."""

from dataclasses import replace
from typing import Any

import numpy as np

from preystock.catch_at_age import (
    Asap3Terms,
    Discards,
    FirstYear,
    Fleet,
    Index,
    Model,
    Parameter,
    Prior,
    ProjectionYear,
    Recruitment,
    Selectivity,
    Walk,
)
from preystock.catch_at_age.description import Reading
from preystock.dynamics import Array, Values
from preystock.errors import InputError
from preystock.files import PathLike
from preystock.formats.asap3.fields import RULES, SHAPES, WEIGHTINGS, DatFile, table_rows
from preystock.formats.asap3.reader import read_fields


def read_dat(path: PathLike, *, first_age: int = 1, unused_indices: bool = False) -> Model:
    """Read an ASAP3 input file.

    The file counts ages from 1; `first_age` gives their true start. `unused_indices` brings in
    the indices that it switches off.
    """
    dat = read_fields(path)
    if unused_indices:
        dat = replace(dat, values={**dat.values, "index_use_flags": np.ones(dat["indices"])})
    try:
        return to_model(dat, first_age=first_age)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def to_model(dat: DatFile, *, first_age: int = 1) -> Model:
    """Return the model of a file's fields, without the indices that it does not use."""
    catch, discard, spawning, stock = dat["weights"][dat["weight_pointers"][-4:] - 1]
    shift = first_age - 1
    used = np.flatnonzero(dat["index_use_flags"] == 1).tolist()
    rows = dat["projection"].tolist() if dat["project"] == 1 else []
    weighting: Any = WEIGHTINGS[dat["report_weighting"] - 1]
    rules: Any = RULES
    return Model(
        name=dat.title,
        years=range(dat["first_year"], dat["first_year"] + dat["years"]),
        ages=range(first_age, first_age + dat["ages"]),
        natural_mortality=dat["natural_mortality"],
        maturity=dat["maturity"],
        maturity_is_fecundity=dat["fecundity_option"] == 1,
        spawning_time=dat["spawning_time"],
        stock_weight=stock,
        spawning_weight=spawning,
        catch_weight=catch,
        discard_weight=discard,
        blocks=tuple(map(_selectivity, dat["block_shapes"], dat["block_tables"])),
        fleets=tuple(_fleet(dat, g, shift) for g in range(dat["fleets"])),
        indices=tuple(_index(dat, k, shift) for k in used),
        recruitment=Recruitment(
            steepness=_parameter(dat, "steepness"),
            scaler=_parameter(dat, "scaler"),
            scaler_is="r0" if dat["scaler_is_r0"] == 1 else "ssb0",
            cv=usable_cv(dat["cv_recruitment"]),
            emphasis=dat["lambda_recruitment"],
            phase=_phase(dat["phase_recruitment"]),
        ),
        first_year=FirstYear(
            dat["guess_first_numbers"],
            dat["phase_first_numbers"],
            _prior(dat, "first_numbers"),
            "asap3_equilibrium" if dat["first_year_target"] == 1 else "asap3_guess",
        ),
        terms=Asap3Terms(constants=dat["constants"] == 1),
        f_cap=dat["f_cap"],
        report_ages=_ages(dat["report_ages"][0], dat["report_ages"][1], shift),
        report_weighting=weighting,
        projection=tuple(ProjectionYear(r[1], rules[int(r[2]) - 1], r[3], r[4]) for r in rows),
        start_mid_bounds=dat["ignore_guesses"] != 0,
        from_file=True,
    )


def usable_cv(cv: Values) -> Array:
    """Replace a CV that is not positive by 100, as ASAP3 does."""
    return np.where(cv > 0, cv, 100.0)


def _phase(phase: float) -> int:
    """ASAP3 estimates a parameter of phase 0 from the start, first-year numbers excepted."""
    return int(phase) or 1


def _ages(first: int, last: int, shift: int) -> tuple[int, int]:
    return int(first + shift), int(last + shift)


def _prior(dat: DatFile, name: str, at: Any = ()) -> Prior:
    cv, emphasis = (np.asarray(dat[f"{kind}_{name}"])[at] for kind in ("cv", "lambda"))
    return Prior(float(usable_cv(cv)), float(emphasis))


def _parameter(dat: DatFile, name: str, at: Any = ()) -> Parameter:
    guess = float(np.asarray(dat[f"guess_{name}"])[at])
    return Parameter(guess, _phase(dat[f"phase_{name}"]), _prior(dat, name, at))


def _selectivity(code: int, table: Array) -> Selectivity:
    shape: Any = SHAPES[code - 1]
    rows = table[table_rows(shape, len(table) - 6)]
    parameters = (
        Parameter(guess, _phase(phase), Prior(cv if cv > 0 else 100.0, emphasis))
        for guess, phase, emphasis, cv in rows.tolist()
    )
    zero = np.flatnonzero((rows[:, 1] > -1) & (rows[:, 1] <= 0)).tolist()
    return Selectivity(shape, tuple(parameters), phase_zero=tuple(zero))


def _with_readings(asap3: dict[str, Any], wham: dict[str, Any]) -> dict[str, Any]:
    """Add to a series' fields those that WHAM would read otherwise."""
    differ = [name for name in wham if not np.array_equal(asap3[name], wham[name], equal_nan=True)]
    return asap3 | {"readings": tuple(Reading(name, asap3[name], wham[name]) for name in differ)}


def _removals(dat: DatFile, name: str, g: int) -> dict[str, Any]:
    counts = dat[name][g, :, :-1]
    fitted = counts[:, dat["fleet_first_age"][g] - 1 : dat["fleet_last_age"][g]]
    # ASAP3 divides by the sum, which turns a row of -999 into equal proportions.
    flipped = (fitted <= 0).all(axis=1) & (dat[f"size_{name}"][:, g] > 0)
    return {
        "observed": dat[name][g, :, -1],
        "composition": np.maximum(np.where(flipped[:, None], -counts, counts), 0.0),
        "cv": usable_cv(dat[f"cv_{name}"][:, g]),
        "emphasis": float(dat[f"lambda_{name}"][g]),
        "sample_size": np.maximum(dat[f"size_{name}"][:, g], 0.0),
        "weight_at_age": dat["weights"][dat["weight_pointers"][2 * g + (name == "discards")] - 1],
    }


def _fleet(dat: DatFile, g: int, shift: int) -> Fleet:
    discards = Discards(
        **_removals(dat, "discards", g),
        released=dat["released"][g],
        mortality=float(dat["release_mortality"][g]),
    )
    given = (discards.released, discards.observed, discards.sample_size, discards.emphasis)
    in_wham = {"composition": np.maximum(dat["landings"][g, :, :-1], 0.0)}
    return Fleet(
        **_with_readings(_removals(dat, "landings", g), in_wham),
        name=dat.fleet_names[g],
        selectivity=dat["block_numbers"][g] - 1,
        directed=bool(dat["directed"][g] == 1),
        ages=_ages(dat["fleet_first_age"][g], dat["fleet_last_age"][g], shift),
        first_f=_parameter(dat, "first_f", g),
        f_steps=Walk(_phase(dat["phase_f_steps"]), _prior(dat, "f_steps", g)),
        discards=discards if any(map(np.any, given)) else None,
    )


def _survey(rows: Array, at_age: bool) -> dict[str, Any]:
    totals = {"observed": np.where(rows[:, 1] > 0, rows[:, 1], np.nan), "cv": usable_cv(rows[:, 2])}
    counts, sizes = np.maximum(rows[:, 3:-1], 0.0), np.maximum(rows[:, -1], 0.0)
    return totals | {"composition": counts, "sample_size": sizes} if at_age else totals


def _index(dat: DatFile, k: int, shift: int) -> Index:
    """ASAP3 puts each row with a total in the year that it names; WHAM takes all rows in turn."""
    rows = dat["index_data"][k]
    rows = rows[rows[:, 1] > 0]
    data = np.zeros(dat["index_data"].shape[1:])
    data[rows[:, 0].astype(int) - dat["first_year"]] = rows
    fleet, at_age = dat["index_fleets"][k], dat["index_composition_flags"][k] == 1
    in_weight = dat["index_units"][k] == 1 or dat["index_composition_units"][k] == 1
    weights = dat["weights"][dat["index_weight_pointers"][k] - 1]
    counts = np.maximum(data[:, 3:-1], 0.0)
    unfitted: dict[str, Any] = {"composition": counts} if counts.any() and not at_age else {}
    return Index(
        **_with_readings(_survey(data, at_age), _survey(dat["index_data"][k], at_age)),
        **unfitted,
        name=dat.index_names[k],
        number=k + 1,
        year_order=tuple(rows[:, 0].astype(int).tolist()),
        emphasis=float(dat["lambda_index"][k]),
        weight_at_age=weights if in_weight else None,
        selectivity=_selectivity(dat["index_shapes"][k], dat["index_tables"][k]),
        fleet=dat.fleet_names[fleet - 1] if fleet > 0 else None,
        ages=_ages(dat["index_first_age"][k], dat["index_last_age"][k], shift),
        month=float(dat["index_months"][k]),
        unit="biomass" if dat["index_units"][k] == 1 else "numbers",
        composition_unit="biomass" if dat["index_composition_units"][k] == 1 else "numbers",
        q=_parameter(dat, "q", k),
        q_steps=Walk(_phase(dat["phase_q_steps"]), _prior(dat, "q_steps", k)),
    )
