"""Prepare each method's inputs as its job would, without fitting, and keep what it objects to."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from preystock.assessment import StockData, conventional_model
from preystock.assessment.variants import sensitivity_cautions
from preystock.checks.needs import STOCK_TABLES, SURVEY_TABLES, needs
from preystock.checks.stocks import of_the_fit
from preystock.checks.tables import Tables
from preystock.config.food import Food
from preystock.config.msvpa import Msvpa
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.config.survey import Survey
from preystock.consumption import Recipe, estimate_consumption, summaries
from preystock.consumption.by_size.checking import check_inputs
from preystock.consumption.food import FoodSettings, estimate_food
from preystock.consumption.series import ConsumptionSeries
from preystock.errors import InputError
from preystock.msvpa.inputs.stocks import aged_stock
from preystock.survey.design import survey_design
from preystock.tables.problems import Problem
from preystock.tables.schemas import TABLES

Frames = dict[str, pd.DataFrame]


def method_problems(tables: Tables, config: Config, faulty: set[str]) -> Iterator[Problem]:
    """Each method's cautions, or its first objection; none of one that reads a `faulty` table."""
    frames = {name: tables[name].reset_index(drop=True) for name in TABLES}
    steps = dict(_steps(frames, config))
    for need in needs(config):
        if need.setting in steps and faulty.isdisjoint((*need.required, *need.optional)):
            try:
                cautions = steps[need.setting]()
                yield from (Problem("", caution, warning=True) for caution in cautions or ())
            except InputError as error:
                yield from (Problem("", line) for line in str(error).splitlines())
                if need.setting == "survey":
                    faulty = faulty | set(SURVEY_TABLES)


def _steps(frames: Frames, config: Config) -> Iterator[tuple[str, Callable[[], list[str] | None]]]:
    if config.survey:
        yield "survey", partial(_survey, frames, config.survey)
    for name, stock in config.stocks.items():
        yield f"stocks.{name}", partial(_model, frames, name, stock)
        yield f"stocks.{name}.diet", partial(_consumption, frames, name, config)
        yield f"stocks.{name}.consumption_series", partial(_series, frames, name, stock)
    if config.food or (config.only_predators and len(frames["stomachs"])):
        yield "food", partial(_food, frames, config)
    if config.msvpa:
        yield "msvpa", partial(_msvpa_stocks, frames, config.msvpa)


def _survey(frames: Frames, survey: Survey) -> None:
    survey_design(frames, survey)


def _model(frames: Frames, name: str, stock: Stock) -> list[str]:
    data = StockData.select(name, **{table: frames[table] for table in STOCK_TABLES})
    said: list[str] = []
    model = conventional_model(
        data, stock.model, years=stock.years, ages=stock.ages, warn=said.append
    )
    of_variants = sensitivity_cautions(name, stock, model, data) if stock.sensitivity else []
    return [of_the_fit(name, caution) for caution in said] + of_variants


def _consumption(frames: Frames, name: str, config: Config) -> list[str]:
    recipe = Recipe.of(config, name)
    said = list(check_inputs(frames, recipe)) if recipe.diet.needs_lengths else []
    if recipe.diet.method == "pooled":
        said += summaries.warnings(estimate_consumption(frames, recipe), frames)
    return [f"{name}: {warning}" for warning in dict.fromkeys(said)]


def _food(frames: Frames, config: Config) -> list[str]:
    assert config.survey and config.consumption
    quick = config.consumption.model_copy(update={"cv_replicates": 1})
    settings = FoodSettings(config.survey, quick, config.food or Food())
    return list(estimate_food(frames, settings).warnings)


def _series(frames: Frames, name: str, stock: Stock) -> None:
    years, ages = (range(first, last + 1) for first, last in (stock.years, stock.ages))
    ConsumptionSeries.alone(frames["other_predators"], name, years, ages)


def _msvpa_stocks(frames: Frames, msvpa: Msvpa) -> None:
    """Its diet inputs are left to its job, as they take longer than all the rest of the check."""
    for name, stock in msvpa.stocks.items():
        aged_stock(frames, name, stock, range(msvpa.years[0], msvpa.years[1] + 1))
