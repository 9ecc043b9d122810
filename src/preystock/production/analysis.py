"""One stock's production curves and partitions, as the tables that the workflow writes."""

from collections.abc import Mapping

import pandas as pd

from preystock.config.models import PREDATION
from preystock.config.production import Production
from preystock.production.curves import Assessment, curve_table, reference_table
from preystock.production.demand import Demand, growing_predators, partitions, trade_off
from preystock.production.fox import FoxFit


def analyse(
    assessments: Mapping[str, Assessment], predators: pd.DataFrame, settings: Production
) -> dict[str, pd.DataFrame]:
    """Fit a curve to each assessment and split that of `predation`, by `predator_fleet.csv`."""
    curves = {model: assessment.curve() for model, assessment in assessments.items()}
    tables = {
        "annual": _stacked({model: one.fitted_years for model, one in assessments.items()})[
            ["model", "year", "biomass_t", "surplus_production_t", "catch_t", "consumption_t"]
        ],
        "curves": _stacked(
            {
                model: curve_table(curves[model], one.fitted_years["biomass_t"].max())
                for model, one in assessments.items()
            }
        ),
        "sensitivity": _stacked(
            {
                model: reference_table(one.variant_curves(), "variant")[
                    ["variant", "msy_t", "bmsy_t", "fmsy", "outcome"]
                ]
                for model, one in assessments.items()
            }
        ),
    }
    predation = assessments[PREDATION]
    curves["predation term"] = predation.curve(predators.set_index("year")["predator_biomass_t"])
    tables |= _splits(curves[PREDATION], _demand(predation, predators, settings), settings)
    return tables | {"reference_points": reference_table(curves)}


def _demand(assessment: Assessment, predators: pd.DataFrame, settings: Production) -> Demand:
    measured = predators[
        (predators["source"] == "stomachs") & (predators["predator_biomass_t"] > 0)
    ]
    years = assessment.trajectory.merge(measured[["year", "predator_biomass_t"]], on="year")
    return Demand.from_years(years, settings.recent_years)


def _splits(curve: FoxFit, demand: Demand, settings: Production) -> dict[str, pd.DataFrame]:
    growth, years = settings.predator_growth, settings.scenario_years
    return {
        "demand": demand.table(),
        "partitions": partitions(curve, demand),
        "trade_off": trade_off(curve, demand, settings.predator_multiples),
        "scenarios": growing_predators(curve, demand, growth, years),
    }


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["model"]).reset_index("model").reset_index(drop=True)
