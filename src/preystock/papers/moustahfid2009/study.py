"""The results that the report draws on."""

from functools import cached_property

import pandas as pd

from preystock.config.models import STATE_SPACE_MODELS
from preystock.config.reproduction import Reproduction
from preystock.papers.printed import Printed
from preystock.papers.raw_tables import ReadsRawTables
from preystock.papers.stock_runs import MODELS, read_runs, read_stock
from preystock.reports.page import Report
from preystock.reports.stock import StockResults
from preystock.tables import find_table


class Study(ReadsRawTables):
    """`stock` holds the default fits, and `runs` those with the paper's settings, if any."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.published = report.published()
        self.printed = Printed(self.published)
        self.stock = read_stock(report, "mackerel", "Atlantic mackerel")
        self.runs = read_runs(report, self.stock)

    @cached_property
    def state_space(self) -> StockResults | None:
        """The default fits and those with random effects, if the config asks for these."""
        settings = self.report.optional_setting("reproduction", Reproduction)
        if not (settings and settings.state_space):
            return None
        models = (*MODELS, *STATE_SPACE_MODELS)
        return StockResults.read(self.report, "mackerel", self.stock.label, models=models)

    @cached_property
    def assessed_ssb(self) -> pd.Series:
        """The SSB of the assessment that the paper's conventional model mimics; it may be empty."""
        if self.report.simulated or not find_table(self.report.raw, "assessed_biomass").exists():
            return pd.Series(dtype=float)
        rows = self.raw_table("assessed_biomass").query("stock == 'mackerel'")
        return rows.set_index("year")["ssb_t"].dropna()
