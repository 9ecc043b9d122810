"""How a state-space model takes each series of catches or indices to be sampled."""

from collections.abc import Iterator
from math import exp, inf
from typing import NamedTuple

from preystock.catch_at_age.observations import Observations, observations
from preystock.catch_at_age.results import Fit
from preystock.catch_at_age.state_space.fitting import state_space_problem
from preystock.catch_at_age.state_space.series import FittedData
from preystock.estimation.elements import Term


class Law(NamedTuple):
    """A series, what is fitted of it, and its predictions as a function of the fit's values.

    `dispersion` is exp(theta), and infinite for multinomial compositions.
    """

    series: Observations
    data: FittedData
    prediction: Term
    dispersion: float


def sampling_laws(fit: Fit) -> Iterator[Law]:
    """Yield every series but those of fleets whose likelihood is their process's own."""
    problem, settings = state_space_problem(fit.model), fit.model.state_space
    assert settings is not None
    by_data = {id(one.series): one for one in problem.assembly.fitted}
    for series in observations(fit):
        if one := by_data.get(id(series.data)):
            theta = f"theta[{one.sampling.series.kind}, {series.name}]"
            dispersion = exp(fit.value(theta)) if theta in fit.parameters.names else inf
            data = one.fitted(problem.stock, settings)
            yield Law(series, data, one.prediction(problem.stock), dispersion)
