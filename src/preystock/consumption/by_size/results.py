"""Every table that consumption by size adds to a stock's results."""

import numpy as np
import pandas as pd

from preystock.consumption import summaries as stock_summaries
from preystock.consumption.by_size import evidence, summaries
from preystock.consumption.by_size.rations import rations
from preystock.consumption.by_size.samples import SizeSamples
from preystock.consumption.by_size.skill import held_out_skill
from preystock.consumption.estimate import ConsumptionEstimate

_METHODS = ["predator", "year", "season", "method", "consumption_t", "source", "year_used"]
_FLEETS = ["method", "year", "consumption_t", "all_ages_t", "source"]


def result_tables(by_size: ConsumptionEstimate) -> dict[str, pd.DataFrame]:
    """The tables of an estimate by size, each under the name of its file."""
    samples = by_size.samples
    assert isinstance(samples, SizeSamples)
    eaten, errors = samples.eaten, samples.errors
    methods = {"pooled": ConsumptionEstimate.of(samples.pooled), "by_size": by_size}
    both = [stock_summaries.by_predator(one).assign(method=name) for name, one in methods.items()]
    fleets = [one.fleet_with(np.nan).by_year().assign(method=name) for name, one in methods.items()]
    return {
        "method_fleets": pd.concat(fleets, ignore_index=True)[_FLEETS],
        "consumption_methods": pd.concat(both, ignore_index=True)[_METHODS],
        "consumption_by_size": summaries.by_length(eaten),
        "consumption_errors": summaries.by_year(errors, by_size.years.source),
        "predator_lengths": summaries.length_sources(errors),
        "predator_rations": rations(eaten, samples.contents),
        "diet_terms": evidence.terms(eaten),
        "diet_by_length": evidence.diet_by_length(eaten),
        "diet_tows": evidence.leading_tows(errors),
        "diet_skill": held_out_skill(eaten),
        "prey_sizes": evidence.prey_sizes(samples),
        "prey_ages_by_predator": evidence.prey_ages(samples),
    }
