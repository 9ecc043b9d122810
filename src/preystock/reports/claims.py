"""A paper's conclusions, each with the outcome of a computed test."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from preystock.reports.exhibits import Table
from preystock.words import listed

CLAIM_VERDICTS = ("supported", "not supported", "not determinable")


@dataclass(frozen=True)
class Claim:
    """`holds` is the test's outcome on the default fits; `link` names the exhibit behind it.

    `others` holds its outcome on other runs, and `doubt` any reason why the test cannot settle
    it. A claim that does not depend `on_data` follows from the paper's own numbers.
    """

    claim: str
    holds: bool
    evidence: str
    link: str
    doubt: str = ""
    others: tuple[bool, ...] = ()
    on_data: bool = True

    def verdict(self, simulated: bool) -> str:
        """A claim is not determinable if runs disagree on it, or if the data are not real."""
        outcomes = {bool(holds) for holds in (self.holds, *self.others)}
        if self.doubt or len(outcomes) > 1 or (simulated and self.on_data):
            return CLAIM_VERDICTS[2]
        return CLAIM_VERDICTS[0] if self.holds else CLAIM_VERDICTS[1]


def tabulate_claims(
    claims: Iterable[Claim], caption: str, *, simulated: bool, rules: tuple[str, ...]
) -> Table:
    """The table that opens a paper's report."""
    rows = [
        {
            "claim": one.claim,
            "supported": bool(one.holds),
            "verdict": one.verdict(simulated),
            "evidence": f"{one.evidence} {one.doubt}".strip(),
            "link": one.link,
        }
        for one in claims
    ]
    counts = Counter(row["verdict"] for row in rows)
    tally = listed(f"{counts[name]} {name}" for name in CLAIM_VERDICTS if counts[name])
    caption = (
        f"The study's conclusions: {tally}. Each verdict leads to its evidence. {caption}".strip()
    )
    if simulated:
        caption += " A simulation cannot determine a claim about a real stock."
    return Table(
        name="claims",
        caption=caption,
        data=pd.DataFrame(rows),
        hidden=("supported", "link"),
        links={"verdict": "link"},
        rules=rules,
    )
