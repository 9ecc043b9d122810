"""Checks on a catch-at-age fit, each a verb that takes a `Fit`.

Refits that fail are kept, with their reasons, in the `failures` of each result's replicates.
"""

from preystock.diagnostics.comparison import Comparison, compare
from preystock.diagnostics.information import aic
from preystock.diagnostics.posterior import Posterior, mcmc
from preystock.diagnostics.prediction import Hindcast, SelfTest, hindcast, self_test
from preystock.diagnostics.profiling import Profile, profile, profiles
from preystock.diagnostics.refits import LeaveOut, jitter, leave_out, retrospective
from preystock.diagnostics.residual_checks import Residuals, residuals
from preystock.diagnostics.weighting import FrancisWeights, francis_weights
from preystock.estimation.jitter import Jitter
from preystock.estimation.retrospective import Retrospective

__all__ = [
    "Comparison",
    "FrancisWeights",
    "Hindcast",
    "Jitter",
    "LeaveOut",
    "Posterior",
    "Profile",
    "Residuals",
    "Retrospective",
    "SelfTest",
    "aic",
    "compare",
    "francis_weights",
    "hindcast",
    "jitter",
    "leave_out",
    "mcmc",
    "profile",
    "profiles",
    "residuals",
    "retrospective",
    "self_test",
]
