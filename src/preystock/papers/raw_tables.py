"""A study's access to the tables of its dataset."""

import pandas as pd

from preystock.reports.page import Report
from preystock.tables import find_table, read_table


class ReadsRawTables:
    """A base for the studies that show input data."""

    report: Report

    def raw_table(self, name: str) -> pd.DataFrame:
        """Read one of the dataset's tables."""
        return read_table(find_table(self.report.raw, name), name)
