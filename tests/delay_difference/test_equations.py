from dataclasses import replace

import casadi as ca
import numpy as np
import pytest

from preystock.delay_difference import Growth, Spawning
from preystock.delay_difference.equations import equilibrium_adults, project
from preystock.delay_difference.objective import array, expressions, parameters_of


@pytest.fixture(scope="module")
def pair(simulate):
    _, truth = simulate(0)
    z = ca.DM(truth.z)
    adults = equilibrium_adults(1e6, z[0], truth.growth)
    return project(adults, ca.DM(truth.numbers[:, 0]), z, truth.growth), truth


def test_it_equals_an_age_structured_model_with_knife_edge_selection(pair):
    population, truth = pair
    assert array(population.stock.biomass) == pytest.approx(truth.biomass, rel=1e-12)
    assert array(population.stock.numbers) == pytest.approx(truth.numbers.sum(axis=1), rel=1e-12)
    spawners = truth.numbers[:, 1:] @ truth.weights[1:] * np.exp(-0.5 * truth.z)
    assert array(population.spawning_biomass(Spawning(0, 1, 0.5))) == pytest.approx(spawners)


def test_biomass_obeys_the_equation_with_two_lags(pair):
    population, truth = pair
    b, r = array(population.stock.biomass), array(population.recruits.biomass)
    s, growth = np.exp(-truth.z), truth.growth
    before_recruiting = (growth.recruit_weight - growth.alpha) / growth.rho
    rho, j = growth.rho, before_recruiting / growth.recruit_weight
    lagged = s[1:-1] * ((1 + rho) * b[1:-1] - rho * s[:-2] * b[:-2] - rho * j * r[1:-1]) + r[2:]
    assert lagged == pytest.approx(b[2:], rel=1e-12)


def test_surplus_production_is_the_gain_with_no_fishing_and_no_predators(pair):
    population, truth = pair
    spared = truth.numbers[1:, 1:] * np.exp(truth.f + truth.m2)[:-1, None]
    next_biomass = spared @ truth.weights[1:] + truth.numbers[1:, 0] * truth.weights[0]
    expected = next_biomass - truth.biomass[:-1]
    assert array(population.surplus_production(0.05)) == pytest.approx(expected)


@pytest.mark.parametrize("gap", [0.0, 9e-4, -2e-3, 0.5])
def test_mean_biomass_is_the_integral_even_where_growth_cancels_mortality(pair, gap):
    population, truth = pair
    balanced = replace(population, z=population.stock.growth_rate(truth.growth) + gap)
    share = np.exp(-gap * (np.arange(10_000) + 0.5) / 10_000).mean()
    assert array(balanced.mean_biomass()) == pytest.approx(truth.biomass * share, rel=1e-9)


def test_growth_is_recovered_from_weights(pair):
    found = Growth.from_weights(pair[1].weights[:6])
    assert (found.recruit_weight, found.alpha, found.rho) == pytest.approx((0.05, 0.06, 0.8))


def test_the_filter_gives_the_determinant_of_the_whole_information_matrix(simulate):
    model, _ = simulate(0)
    # The filter leaves out the first year's mortality as a cause of that year's mean weight.
    spared = np.arange(len(model.years)) > 0
    model = replace(model, catch=model.catch * spared, consumption=None, recruitment_sd=0.5)
    model = replace(model, integration="filter")
    parameters = parameters_of(model)
    values = ca.SX.sym("values", len(parameters.names))
    built = expressions(model, parameters, values)
    recruits = [i for i, name in enumerate(parameters.names) if name.startswith("log_recruits")]
    rates = [i for i, name in enumerate(parameters.names) if name.startswith("log_f[")]
    first = parameters.position("log_first_adults_ratio")
    indices = [log / sd for log, sd in zip(built.log_indices, built.index_sd, strict=True)]
    removals = ca.log(built.f * built.population.mean_biomass())[1:]
    tight = 1e-5
    residuals = ca.vertcat(*indices, removals / tight, values[recruits] / 0.5, values[first])
    outputs = [ca.jacobian(residuals, values), built.components["laplace"]]
    slopes, term = ca.Function("both", [values], outputs)(parameters.start)
    triangle = np.linalg.qr(np.array(slopes)[:, [first, *recruits, *rates]], mode="r")
    constants = len(rates) * np.log(tight) + len(recruits) * np.log(0.5)
    expected = np.log(np.abs(triangle.diagonal())).sum() + constants
    assert float(term) == pytest.approx(expected, abs=0.01)
