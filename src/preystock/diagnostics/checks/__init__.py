"""Every diagnostic, with the rule that judges it. `config.diagnostics` says when each runs."""

from preystock.diagnostics.checks import (
    francis,
    hindcast,
    jitter,
    leave_out,
    mcmc,
    profiles,
    residuals,
    retrospective,
    self_test,
)
from preystock.diagnostics.checks.base import Check
from preystock.errors import InputError

CHECKS: dict[str, Check] = {
    "residuals": residuals.CHECK,
    "francis": francis.CHECK,
    "retrospective": retrospective.CHECK,
    "jitter": jitter.CHECK,
    "profiles": profiles.CHECK,
    "leave_out": leave_out.CHECK,
    "hindcast": hindcast.CHECK,
    "self_test": self_test.CHECK,
    "mcmc": mcmc.CHECK,
}


def check_named(name: str) -> Check:
    """Return the check that a user asks for."""
    if name not in CHECKS:
        raise InputError(f"There is no check {name!r}. Choose from {', '.join(CHECKS)}.")
    return CHECKS[name]
