"""CPU time of one marginal likelihood with its gradient, against the years of a simulated stock.

Usage: python benchmarks/laplace_scaling.py
Each call moves the fixed effects a little, and so includes the search for the random effects.
"""

import time

import numpy as np

from preystock.catch_at_age import Fleet, Index, Model, Selectivity, with_state_space
from preystock.catch_at_age.state_space.fitting import state_space_problem
from preystock.catch_at_age.state_space.starts import starting_values
from preystock.config.state_space import StateSpaceOptions
from preystock.dynamics import baranov_catch, logistic, next_numbers, survivorship

YEARS, AGES, REPEATS = (40, 400), np.arange(1, 11), 9
OPTIONS = {
    "`rec`": {"numbers": {"random": "rec"}},
    "`rec+1`, `iid`": {},
    "`rec+1`, `2dar1`": {"numbers": {"correlation": "2dar1"}},
    "`rec`, random M and selectivity": {
        "numbers": {"random": "rec"},
        "M": {"random": "ar1_y"},
        "selectivity": [{"random": "2dar1"}, {}],
    },
}


def simulated(years):
    rng, weight = np.random.default_rng(1), 0.1 * AGES
    f = (0.3 + 0.1 * np.sin(np.arange(years)[:, None] / 3)) * logistic(AGES, 3, 0.7)
    numbers = [1e5 * survivorship(0.2 + f[0])]
    for z in 0.2 + f[:-1]:
        numbers.append(next_numbers(numbers[-1], z, 1e5 * rng.lognormal(0, 0.5)))

    def sampled(counts, totals, cv):
        return {
            "observed": totals * rng.lognormal(0, cv, years),
            "cv": cv,
            "composition": counts * rng.lognormal(0, 0.3, counts.shape),
            "sample_size": 50,
            "selectivity": Selectivity.logistic(3, 0.7),
        }

    caught, seen = baranov_catch(np.array(numbers), f, 0.2 + f), numbers * logistic(AGES, 2, 0.7)
    return Model(
        years=range(1, years + 1),
        ages=range(1, len(AGES) + 1),
        natural_mortality=0.2,
        maturity=logistic(AGES, 3, 1),
        stock_weight=weight,
        fleets=(Fleet(name="fishery", **sampled(caught, caught @ weight, 0.05)),),
        indices=(Index(name="survey", **sampled(seen, 1e-3 * seen.sum(axis=1), 0.3)),),
    )


def timer(years, options):
    problem = state_space_problem(with_state_space(simulated(years), StateSpaceOptions(**options)))
    near = problem.laplace.mode(starting_values(problem))
    moved = near.values + 1e-3 * problem.parameters.estimated

    def seconds():
        started = time.process_time()
        problem.laplace.mode(moved, near)
        return time.process_time() - started

    return seconds


def main():
    print(f"| Random effects | {YEARS[0]} years (ms) | {YEARS[1]} years (ms) | Ratio |")
    print("|---|--:|--:|--:|")
    for name, options in OPTIONS.items():
        timers = [timer(years, options) for years in YEARS]
        short, long = np.median([[run() for run in timers] for _ in range(REPEATS)], axis=0)
        print(f"| {name} | {1e3 * short:.1f} | {1e3 * long:.1f} | {long / short:.1f} |", flush=True)


if __name__ == "__main__":
    main()
