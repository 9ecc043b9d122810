"""Lay out the inputs of consumption by size, without fitting the diet model."""

from collections.abc import Iterator

from preystock.consumption.by_size.observations import Observations
from preystock.consumption.by_size.predators import PredatorLengths
from preystock.consumption.by_size.prey_sizes import PreySizes
from preystock.consumption.by_size.summaries import input_warnings
from preystock.consumption.cautions import sample_warnings
from preystock.consumption.draws import Samples
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Tables


def check_inputs(tables: Tables, recipe: Recipe) -> Iterator[str]:
    """The warnings that need no fit. A faulty input raises the error that the estimate would."""
    samples, seen = Samples.of(tables, recipe), Observations.of(tables, recipe)
    lengths = PredatorLengths.of(tables, recipe, samples.survey, seen)
    PreySizes.of(tables, recipe, seen, lengths.longest_cm)
    yield from sample_warnings(samples, tables)
    yield from input_warnings(recipe, seen, lengths)
