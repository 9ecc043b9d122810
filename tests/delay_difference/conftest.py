from types import SimpleNamespace

import numpy as np
import pytest

from preystock.delay_difference import Growth, Index, Model, fit

GROWTH = Growth(recruit_weight=0.05, alpha=0.06, rho=0.8)
YEARS, AGES, M1 = 30, 400, 0.05
F = np.interp(np.arange(YEARS), [0, 10, 16, 29], [0.1, 0.6, 0.05, 0.15])
M2 = np.linspace(0.08, 0.2, YEARS)


def _age_structured(recruits, f, m2):
    """Follow every age, with knife-edge selection and Ford-Brody weights."""
    weights = [GROWTH.recruit_weight]
    for _ in range(AGES):
        weights.append(GROWTH.alpha + GROWTH.rho * weights[-1])
    now, next_year = np.array(weights[:-1]), np.array(weights[1:])
    z = f + m2 + M1
    numbers = np.zeros((len(z), AGES))
    numbers[0] = 1e6 * np.exp(-z[0] * np.arange(AGES))
    numbers[:, 0] = recruits
    for year in range(1, len(z)):
        numbers[year, 1:] = numbers[year - 1, :-1] * np.exp(-z[year - 1])
    biomass, grown = numbers @ now, numbers @ next_year
    decay = z - np.log(grown / biomass)
    mean = biomass * -np.expm1(-decay) / decay
    return SimpleNamespace(
        numbers=numbers,
        weights=now,
        biomass=biomass,
        grown=grown,
        growth=GROWTH,
        f=f,
        m2=m2,
        z=z,
        catch=f * mean,
        consumption=m2 * mean,
    )


def _simulate(seed, cv=0.2, f=F, m2=M2):
    rng = np.random.default_rng(seed)
    truth = _age_structured(1e6 * np.exp(0.5 * rng.standard_normal(YEARS)), f, m2)

    def index(name, seen, **kind):
        values = 1e-4 * seen * np.exp(cv * rng.standard_normal(YEARS))
        return Index(name, values, np.full(YEARS, cv), **kind)

    adults = truth.numbers[:, 1:].sum(axis=1) * np.exp(-0.75 * truth.z)
    indices = (
        index("biomass", truth.biomass),
        index("young", truth.numbers[:, 0], group="recruits", unit="numbers"),
        index("old", adults, group="adults", unit="numbers", timing=0.75),
    )
    model = Model(1975, truth.catch, indices, GROWTH, M1, truth.consumption, integration="laplace")
    return model, truth


@pytest.fixture(scope="session")
def simulate():
    """`simulate(seed)` gives a model and its age-structured truth."""
    return _simulate


@pytest.fixture(scope="session")
def fitted():
    return fit(_simulate(1)[0])
