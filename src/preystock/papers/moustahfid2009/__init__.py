"""The report on Moustahfid, Link, Overholtz and Tyrrell (2009), ICES J. Mar. Sci. 66."""

from preystock.papers.moustahfid2009.claims import claims_table
from preystock.papers.moustahfid2009.findings import findings, limits
from preystock.papers.moustahfid2009.inputs import (
    area_map,
    hindcast_plot,
    predator_abundance_plot,
    predator_table,
    prey_age_table,
)
from preystock.papers.moustahfid2009.numbers import computed_numbers
from preystock.papers.moustahfid2009.objective import objective_table
from preystock.papers.moustahfid2009.yields import msy_table

__all__ = [
    "area_map",
    "claims_table",
    "computed_numbers",
    "findings",
    "hindcast_plot",
    "limits",
    "msy_table",
    "objective_table",
    "predator_abundance_plot",
    "predator_table",
    "prey_age_table",
]
