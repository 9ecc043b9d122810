"""A stock's conventional model from its ASAP3 file."""

from dataclasses import replace

from preystock.assessment.conventional import lag_caution
from preystock.catch_at_age import Model
from preystock.config.catch_at_age import CatchAtAge
from preystock.errors import InputError
from preystock.files import PathLike
from preystock.formats.asap3.reader import read_fields
from preystock.formats.asap3.to_model import to_model

Span = tuple[int, int]


def file_model(
    path: PathLike, name: str, settings: CatchAtAge, *, years: Span, ages: Span
) -> tuple[Model, list[str]]:
    """Return the model, and what to warn of. The file counts ages from 1, whatever they are."""
    dat = read_fields(path)
    own_years = (dat["first_year"], dat["first_year"] + dat["years"] - 1)
    faults = []
    if own_years != years:
        faults.append(f"its years are {list(own_years)}. Set stocks.{name}.years to that.")
    if dat.first_age is not None and (dat.first_age, dat.first_age + dat["ages"] - 1) != ages:
        own = [dat.first_age, dat.first_age + dat["ages"] - 1]
        faults.append(f"its ages are {own}, as its heading says. Set stocks.{name}.ages to that.")
    elif ages[1] - ages[0] + 1 != dat["ages"]:
        faults.append(
            f"it has {dat['ages']} ages, which it numbers from 1 whatever they are. Set "
            f"stocks.{name}.ages to their true span, such as [{ages[0]}, "
            f"{ages[0] + dat['ages'] - 1}]."
        )
    if faults:
        raise InputError("\n".join(f"{path}: {fault}" for fault in faults))
    try:
        model = to_model(dat, first_age=ages[0])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    notes = list(dat.notes)
    if settings.recruitment.lag is None:
        notes += lag_caution(ages[0], 1)
    elif (lag := settings.recruitment.years_from_spawning(ages[0])) != 1:
        model = replace(model, recruitment=replace(model.recruitment, lag=lag))
    return model, notes
