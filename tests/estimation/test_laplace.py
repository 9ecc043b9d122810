"""The Laplace engine against closed forms, and against itself without equations or stages."""

import math

import casadi as ca
import numpy as np
import pytest
from scipy.special import polygamma

from preystock.estimation import Parameters
from preystock.estimation.chain import GLOBAL
from preystock.estimation.densities import autoregression, gaussian, normal
from preystock.estimation.elements import Term
from preystock.estimation.gamma import log_rising
from preystock.estimation.laplace import Laplace
from preystock.estimation.marginal_search import integrate

N = 60
SERIES = np.arange(3, 3 + N)
SEEN = 2 + np.convolve(np.random.default_rng(1).normal(size=N + 3), np.ones(4) / 2, "valid")


def seen(v):
    return normal(v["seen"] - v["mean"] - v["u"] - v["shared"], math.log(0.5))


def linear():
    """A mean, an AR(1) series and two correlated errors, each shared by half of the years."""
    shared = np.array([3 + N, 4 + N])
    terms = [
        autoregression(SERIES, 1, 2),
        gaussian(shared, np.linalg.inv([[0.2, 0.1], [0.1, 0.3]])),
        Term(seen, {"mean": 0, "u": SERIES, "shared": shared[SERIES % 2]}, {"seen": SEEN}),
    ]
    return Laplace(terms, N + 5, [*SERIES, *shared], [*range(N), GLOBAL, GLOBAL])


def covariances(values):
    rho, half = math.tanh(values[2] / 2), SERIES % 2
    process = np.exp(2 * values[1]) / (1 - rho**2) * rho ** np.abs(SERIES[:, None] - SERIES)
    shared = np.array([[0.2, 0.1], [0.1, 0.3]])[np.ix_(half, half)]
    return process, process + shared + 0.25 * np.eye(N)


def exact(values):
    total, residual = covariances(values)[1], SEEN - values[0]
    squares = residual @ np.linalg.solve(total, residual)
    return (np.linalg.slogdet(2 * math.pi * total)[1] + squares) / 2


def slopes(function, values, count):
    steps = 1e-5 * np.eye(len(values))[:count]
    return np.array([function(values + s) - function(values - s) for s in steps]) / 2e-5


def parameters(size, fixed):
    phase = (np.arange(size) < fixed).astype(int)
    bound = np.full(size, 9.0)
    return Parameters(tuple(map(str, range(size))), np.zeros(size), -bound, bound, phase)


def test_a_linear_model_has_its_exact_likelihood_and_gradient():
    values = np.r_[1.5, -0.3, 0.8, np.zeros(N + 2)]
    mode = linear().mode(values)
    assert mode.value == pytest.approx(exact(values), abs=1e-9)
    assert mode.gradient[:3] == pytest.approx(slopes(exact, values, 3), abs=1e-6)


def test_errors_add_those_of_the_fixed_effects_to_the_conditional_ones():
    found = integrate(linear(), parameters(N + 5, 3))
    assert found.converged
    assert slopes(exact, found.values, 3) == pytest.approx(0, abs=1e-4)

    def smoothed(values):
        process, total = covariances(values)
        return process @ np.linalg.solve(total, SEEN - values[0])

    process, total = covariances(found.values)
    response = slopes(smoothed, found.values, 3).T
    fixed = np.linalg.inv(slopes(lambda x: slopes(exact, x, 3), found.values, 3))
    expected = process - process @ np.linalg.solve(total, process) + response @ fixed @ response.T
    assert found.errors.covariance[np.ix_(SERIES, SERIES)] == pytest.approx(expected, abs=1e-4)
    errors = found.errors.standard_errors(found.values[SERIES], np.eye(N + 5)[SERIES])
    assert errors == pytest.approx(np.sqrt(expected.diagonal()), rel=1e-3)


def grown(v):
    return ca.log(ca.exp(v["before"] - ca.exp(v["log_z"])) + ca.exp(v["u"]))


def counted(v):
    return ca.exp(v["state"]) - v["count"] * v["state"]


def unrolled(v, years):
    state, total = v["first"], 0
    for year in range(years):
        state = grown({"before": state, "log_z": v["log_z"], "u": v["u"][year]})
        total += counted({"state": state, "count": v["counts"][year]})
    return total


def test_equations_give_what_the_unrolled_recursion_does():
    years = 18
    u, states, counts = SERIES[:years], SERIES[years : 2 * years], np.round(np.exp(SEEN[:years]))
    recursion = {"before": np.r_[0, states[:-1]], "log_z": 2, "u": u}
    terms = [
        autoregression(u, 1),
        Term(grown, recursion, defines=states[:, None]),
        Term(counted, {"state": states}, {"count": counts}),
    ]
    sparse = Laplace(terms, 3 + 2 * years, [*u, *states], [*range(years)] * 2)
    whole = Term(unrolled, {"first": 0, "log_z": 2, "u": u[None]}, {"counts": [counts]}, (years,))
    dense = Laplace([terms[0], whole], 3 + years, u)
    values = np.r_[1.0, 0.2, -0.5, np.zeros(2 * years)]
    one, other = sparse.mode(values), dense.mode(values[: 3 + years])
    assert one.value == pytest.approx(other.value, abs=1e-9)
    assert one.gradient[:3] == pytest.approx(other.gradient[:3], abs=1e-6)
    differences = slopes(lambda x: sparse.mode(x).value, values, 3)
    assert one.gradient[:3] == pytest.approx(differences, abs=1e-6)


def test_a_search_stops_when_its_work_is_spent():

    laplace = linear()
    found = integrate(laplace, parameters(N + 5, 3), budget=3)
    assert not found.converged
    assert laplace.steps < 10


@pytest.mark.parametrize("start", [1e-6, 0.3, 7.0, 1e4])
def test_log_rising_is_a_difference_of_log_gammas(start):
    expected = math.lgamma(start + 12.3) - math.lgamma(start)
    x = ca.SX.sym("x")
    found = [log_rising(x, ca.SX(12.3))]
    for _ in range(3):
        found.append(ca.jacobian(found[-1], x))
    value, *derivatives = map(float, ca.Function("f", [x], found)(start))
    assert value == pytest.approx(expected, abs=1e-9)
    exact = [polygamma(k, start + 12.3) - polygamma(k, start) for k in range(3)]
    assert derivatives == pytest.approx(exact, rel=1e-7)
