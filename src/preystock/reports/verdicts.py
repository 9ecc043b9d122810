"""The papers' ledgers and claims, summed up from their reports' JSON files."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from preystock.reports.claims import CLAIM_VERDICTS
from preystock.reports.ledger import COLUMNS, VERDICTS, tally

Contents = Mapping[str, Any]
"""A report's JSON file."""

_OTHER_RUNS = ("as_published", "conditioned")


def whole_ledger(papers: Sequence[Contents]) -> pd.DataFrame:
    """Join the papers' ledgers."""
    ledger = pd.DataFrame([row for paper in papers for row in paper["ledger"]], columns=COLUMNS)
    return ledger.fillna({"run": ""})


def ledger_counts(papers: Sequence[Contents]) -> pd.DataFrame:
    """Count the comparisons of each paper, run and basis, and the causes that are shown."""
    ledger = whole_ledger(papers)
    compared = ledger[ledger["verdict"] != VERDICTS[-1]]
    flags = {name: compared["verdict"] == name for name in VERDICTS[:-1]}
    flags["cause_shown"] = compared["cause"] == "shown"
    groups = compared.assign(**flags).groupby(["paper", "run", "basis"], sort=False)
    return groups[list(flags)].sum().reset_index()


def exhibit_verdicts(papers: Sequence[Contents]) -> pd.DataFrame:
    """One row for each numbered figure and table; its verdict is the worst among its numbers.

    `verdict` is that of the default fits. Each other run has a column, blank where it has no rows.
    """
    rows = []
    for paper in papers:
        ledger = whole_ledger([paper])
        for exhibit in paper["exhibits"]:
            if not exhibit["label"]:
                continue
            own = ledger[ledger["item"] == exhibit["label"]]
            default = own[own["run"] == ""]
            numbers = tally(default["verdict"]) or "the paper prints none"
            # That a paper's arithmetic is right says nothing of an item that is drawn from data.
            if exhibit["basis"] not in ("paper", "quoted") and (default["basis"] == "paper").any():
                default = default[default["basis"] != "paper"]
                numbers = tally(default["verdict"]) or "only the paper's arithmetic is checked"
            others = {run: own.loc[own["run"] == run, "verdict"] for run in _OTHER_RUNS}
            rows.append(
                {"paper": paper["name"], **exhibit}
                | {"verdict": _worst(default["verdict"]), "numbers": numbers}
                | {run: _worst(found) if len(found) else "" for run, found in others.items()}
            )
    columns = ["paper", "name", "label", "caption", "basis", "verdict", "numbers", *_OTHER_RUNS]
    return pd.DataFrame(rows, columns=columns)


def _worst(verdicts: pd.Series) -> str:
    return next((name for name in VERDICTS[-2::-1] if (verdicts == name).any()), VERDICTS[-1])


def claim_tally(paper: Contents) -> str:
    """Count a paper's claims in words, such as `3 supported, 2 not determinable`."""
    counts = Counter(claim["verdict"] for claim in paper.get("claims", []))
    return ", ".join(f"{counts[name]} {name}" for name in CLAIM_VERDICTS if counts[name])
