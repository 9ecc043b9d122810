"""The results and settings that the report draws on, and the chapter's own layout."""

from functools import cached_property

import pandas as pd

from preystock.config.pelagic_biomass import PelagicBiomass
from preystock.files import read_csv
from preystock.papers.printed import Printed
from preystock.pelagic_biomass.biomass import ALL_REGIONS
from preystock.pelagic_biomass.tabulate import ALL_GROUPS
from preystock.reports.page import Report

RULES = ("pelagic_biomass",)
GROUPS = ("commercial", "other", "squid", "mesopelagic", "anadromous")
REGIONS = ("MAB", "SNE", "GB", "GOM")
# The chapter's names for our sums.
PRINTED_NAMES = {ALL_GROUPS: "total", ALL_REGIONS: "Total"}


class Study:
    """One dataset's results."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.printed = Printed(report.published())
        self.settings = report.setting("pelagic_biomass", PelagicBiomass)

    @cached_property
    def catchability(self) -> pd.DataFrame:
        return self.read("catchability").set_index("component")

    @cached_property
    def components(self) -> pd.DataFrame:
        return self.read("components")

    @cached_property
    def sums(self) -> dict[str, pd.DataFrame]:
        return {name: self.read(name) for name in ("biomass", "production")}

    def read(self, name: str) -> pd.DataFrame:
        """Read one of the method's result tables."""
        path = self.report.results / "pelagic_biomass" / f"{name}.csv"
        return read_csv(path, text=["component", "group", "region"])

    def density(self, quantity: str, statistic: str = "median_t") -> "pd.Series[float]":
        """Grams per m², which are tonnes per km², by group and region as the chapter names them."""
        rows = self.sums[quantity].replace({"group": PRINTED_NAMES, "region": PRINTED_NAMES})
        rows = rows.set_index(["group", "region"])
        return rows[statistic] / rows.area_km2

    def printed_density(self, quantity: str, group: str, region: str) -> float:
        """A cell of the chapter's Table 13.4; NaN if it has no such cell."""
        return self.printed.get("Table 13.4", f"{quantity}, {group}, {region}")
