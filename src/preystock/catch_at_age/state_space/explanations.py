from preystock.estimation.marginal_search import Integrated


def explanations(found: Integrated) -> tuple[str, ...]:
    """Return what a reader of the estimates must know."""
    return found.minimum.warnings
