"""What this stock's results do not support."""

from collections.abc import Iterator

from preystock.reports.assessment.case import Case


def show_caveats(case: Case) -> None:
    """List the caveats that the results raise, then those of the method."""
    case.report.bullets([*grave_warnings(case), *case.assessment.caveats()])


def grave_warnings(case: Case) -> Iterator[str]:
    """Yield what must be read before any of the advice."""
    yield from case.assessment.alerts()
