"""A paper's printed numbers as inputs, for redoing its own arithmetic."""

from dataclasses import replace

import pandas as pd

from preystock.reports.ledger import Computed, verdict

Entries = dict[tuple[str, str], Computed]


class Printed:
    """The numbers of `data/published/<paper>.csv`, by item and quantity."""

    def __init__(self, published: pd.DataFrame) -> None:
        self._text = published.set_index(["item", "quantity"])["published"].to_dict()

    def __call__(self, item: str, quantity: str) -> float:
        return float(self._text[item, quantity])

    def get(self, item: str, quantity: str) -> float:
        """The number, or NaN if the paper has none such."""
        return float(self._text.get((item, quantity), "nan"))

    def recomputed(
        self, item: str, quantity: str, value: float, if_not_matched: str = ""
    ) -> Entries:
        """A ledger entry that follows from printed numbers alone, with the cause of any miss."""
        matched = verdict(self._text[item, quantity], value) == "matches"
        return {(item, quantity): Computed(value, "paper", "" if matched else if_not_matched)}


def quoted(item: str, *quantities: str, note: str) -> Entries:
    """Ledger entries for numbers that nothing computes."""
    return {(item, quantity): Computed(None, "quoted", note) for quantity in quantities}


def with_trial(entries: Entries, change: str, tried: Entries) -> Entries:
    """Record in each entry its value after a change, where `tried` computes one as a result."""
    return {
        key: replace(ours, trials={**ours.trials, change: tried[key].value})
        if key in tried and tried[key].kind == "result"
        else ours
        for key, ours in entries.items()
    }
