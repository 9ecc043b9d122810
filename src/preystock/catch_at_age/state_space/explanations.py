"""What went wrong with a state-space fit, in the terms of its options, and what to try."""

import math
from collections.abc import Sequence

from preystock.catch_at_age.results import Fit, State
from preystock.estimation.assumption import Assumption
from preystock.estimation.marginal_search import Integrated
from preystock.estimation.parameters import first_names

# Below this standard deviation a process moves nothing by more than a percent or so.
_VANISHED, _PERFECT = 0.01, 0.995
# Only the Dirichlet-multinomial's parameter can be this large.
_MULTINOMIAL = 13.0
_NO_FISHING = 1e-4
_UNBOUNDED_STOCK = (
    "The data do not determine the stock's size: log_F falls and log_N grows without limit, as "
    'process error explains what fishing should. Set numbers.correlation to "iid" or '
    'numbers.random to "rec", or give an index a known q.'
)
_WITHOUT = {
    "log_sigma_N": ("survival", 'set numbers.random to "rec"'),
    "log_sigma_R": ("recruitment", "check that some data see the youngest ages"),
    "log_sigma_M": ("natural mortality", 'set M.random to "none"'),
    "log_sigma_sel": ("selectivity", 'set that block\'s random to "none"'),
    "log_sigma_x": ("the covariate", "check its sd, or leave it out"),
}
_REMEDIES = {
    "selectivity": "Fix them with that block's `fixed`, or choose a simpler `shape`.",
    "log_F_equilibrium": 'Set numbers.first_year to "free" or "random".',
    "log_F": "Those years have little or no catch. Give one, or join the fleet to another.",
    "log_N": 'No data see those fish. Try numbers.first_year "random", or fewer ages.',
    "log_bh": 'The data show no bend in the stock–recruit curve; set recruitment to "mean".',
    "log_M": 'Set M.mean to "fixed".',
    "beta_M": "Leave the covariate out.",
    "t_rho": "Use independent deviations there.",
    "theta": "Try another `composition` likelihood, or check those compositions and sample sizes.",
    "log_q": "Check that index's units, and that one of its ages has a fixed selectivity.",
    "": "Estimate fewer parameters, or use fewer random effects.",
}


def dispersions(fitted: Fit) -> dict[str, float]:
    """Return the standard deviations and correlations of the processes, on their own scales."""
    found = {}
    for name, value in zip(fitted.parameters.names, fitted.values.tolist(), strict=True):
        if name.startswith("log_sigma"):
            found[name.removeprefix("log_")] = math.exp(value)
        elif name.startswith("t_rho"):
            found[name.removeprefix("t_")] = math.tanh(value / 2)
    return found


def explanations(found: Integrated, state: State) -> tuple[str, ...]:
    """Return what a reader of the estimates must know."""
    minimum = found.minimum
    values = zip(minimum.parameters.names, minimum.values.tolist(), strict=True)
    at_bound = minimum.at_bound
    limits = {name: text for name, v in values if (text := _limit(name, v, name in at_bound))}
    bound = [name for name in at_bound if name not in limits]
    lost = [name for name in minimum.undetermined if name not in limits]
    warnings = [] if found.converged else [_not_converged(found)]
    for text in dict.fromkeys(limits.values()):
        alike = ", ".join(name for name in limits if limits[name] == text)
        warnings.append(text.replace("{names}", alike))
    if state.f.max() < _NO_FISHING:
        # Nearly every parameter is then undetermined, and naming each would hide the cause.
        return (*warnings, _UNBOUNDED_STOCK)
    if flat_topped := [name for name in bound if "selectivity" in name]:
        warnings.append(f"On a bound, so fixed for standard errors: {first_names(flat_topped)}.")
    for remedy, names in _by_remedy([name for name in bound if name not in flat_topped]).items():
        warnings.append(f"On a bound, so fixed for standard errors: {first_names(names)}. {remedy}")
    for remedy, names in _by_remedy(lost).items():
        warnings.append(f"The data do not determine {first_names(names)}. {remedy}")
    return tuple(warnings)


def cut_short(assumption: Assumption) -> str:
    """Say that refits failed within an assumed parameter's prior."""
    low, high = assumption.deviates[[0, -1]]
    return (
        f"Refits converge only with {assumption.name} between {low:.1f} and {high:.1f} standard "
        "deviations of its prior, so the intervals are too narrow."
    )


def _limit(name: str, value: float, at_bound: bool) -> str | None:
    """Explain a variance that went to zero, or a correlation that went to one."""
    group = name.partition("[")[0]
    # A covariate has units of its own, so only its bound says that it is small.
    small = value < math.log(_VANISHED) and group != "log_sigma_x"
    if group.startswith("log_sigma") and (small or (at_bound and value < 0)):
        what, remedy = _WITHOUT.get(group, ("that process", "leave the process out"))
        return (
            f"The variance of {what} goes to zero ({name}: a standard deviation of "
            f"{math.exp(value):.2g}), so the data show no such process; {remedy}."
        )
    if group == "theta" and at_bound and value > _MULTINOMIAL:
        return (
            "{names}: without an upper limit, as those ages scatter like a multinomial's or less. "
            'Set their likelihood to "multinomial" in composition_of.'
        )
    if group == "theta" and at_bound and value < 0:
        return (
            "{names}: without a lower limit, as when those ages are fitted exactly. Set their "
            'likelihood to "multinomial" in composition_of, or a free first year to "random".'
        )
    if group.startswith("t_rho") and abs(rho := math.tanh(value / 2)) > _PERFECT:
        return (
            f"The correlation {name} goes to {rho:.0f}, so those deviations move as one. "
            "Use independent deviations there, or fewer of them."
        )
    return None


def _not_converged(found: Integrated) -> str:
    why = "it reached its limit of work" if found.exhausted else "no step improves it"
    names = first_names(found.steepest[:3])
    return (
        f"The search did not converge: {why}, and the largest gradients, up to "
        f"{found.max_gradient:.2g}, are in {names}. Try fewer random effects, or "
        'set variances to "reml", which suits years that have only a catch.'
    )


def _by_remedy(names: Sequence[str]) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for name in names:
        group = name.partition("[")[0]
        key = next(k for k in _REMEDIES if group.startswith(k) or group.endswith(k))
        grouped.setdefault(_REMEDIES[key], []).append(name)
    return grouped
