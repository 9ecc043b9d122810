"""The statistical catch-at-age model, under ASAP 1's or ASAP3's objective or as a state space."""

from preystock.catch_at_age.fitting import fit, refit
from preystock.catch_at_age.model import Discards, Fleet, Index, Model, Series
from preystock.catch_at_age.peeling import peel
from preystock.catch_at_age.results import Component, Fit, Prediction, State, Trajectory
from preystock.catch_at_age.settings import (
    Asap1Terms,
    Asap3Terms,
    FirstYear,
    Parameter,
    Prior,
    ProjectionYear,
    Recruitment,
    Selectivity,
    Walk,
)
from preystock.catch_at_age.state_space.conventions import dropped_by_convention
from preystock.catch_at_age.state_space.conversion import with_state_space
from preystock.catch_at_age.state_space.settings import Covariate, StateSpace
from preystock.catch_at_age.storage import load_fit, save_fit
from preystock.catch_at_age.uncertainty import (
    components_at,
    draw_states,
    log_density,
    sensitivities,
    state_at,
)
from preystock.catch_at_age.vector import layout

__all__ = [
    "Asap1Terms",
    "Asap3Terms",
    "Component",
    "Covariate",
    "Discards",
    "FirstYear",
    "Fit",
    "Fleet",
    "Index",
    "Model",
    "Parameter",
    "Prediction",
    "Prior",
    "ProjectionYear",
    "Recruitment",
    "Selectivity",
    "Series",
    "State",
    "StateSpace",
    "Trajectory",
    "Walk",
    "components_at",
    "draw_states",
    "dropped_by_convention",
    "fit",
    "layout",
    "load_fit",
    "log_density",
    "peel",
    "refit",
    "save_fit",
    "sensitivities",
    "state_at",
    "with_state_space",
]
