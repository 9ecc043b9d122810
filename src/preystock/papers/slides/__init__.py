"""The talk of Moustahfid, Overholtz and Link on predation in herring and mackerel."""

from preystock.papers.slides.age_yields import (
    equilibrium_production_plot,
    equilibrium_trade_off_plot,
    msy_table,
    total_yield_table,
)
from preystock.papers.slides.claims import claims_table
from preystock.papers.slides.findings import findings, limits, production_note
from preystock.papers.slides.fox_yields import (
    fox_sensitivity_table,
    fox_table,
    partition_table,
    production_plot,
    scenario_plot,
    trade_off_plot,
    trade_off_table,
)
from preystock.papers.slides.losses import ages_plot, ecosystem_table, losses_plot
from preystock.papers.slides.numbers import computed_numbers
from preystock.papers.slides.results import BiomassResults
from preystock.papers.slides.trajectories import (
    age_structured_plot,
    checks_table,
    delay_difference_plot,
    index_fits_plot,
)

__all__ = [
    "BiomassResults",
    "age_structured_plot",
    "ages_plot",
    "checks_table",
    "claims_table",
    "computed_numbers",
    "delay_difference_plot",
    "ecosystem_table",
    "equilibrium_production_plot",
    "equilibrium_trade_off_plot",
    "findings",
    "fox_sensitivity_table",
    "fox_table",
    "index_fits_plot",
    "limits",
    "losses_plot",
    "msy_table",
    "partition_table",
    "production_note",
    "production_plot",
    "scenario_plot",
    "total_yield_table",
    "trade_off_plot",
    "trade_off_table",
]
