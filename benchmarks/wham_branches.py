"""Test settings that, with the four reference cases, take every branch of WHAM's model.

Each is an ASAP3 case, the fields changed in it (where, and to what), and options. The covariate is
made up.
"""

import math


def numbers(random, correlation="iid", first_year="free", decoupled=True):
    keys = ("random", "correlation", "first_year", "recruits_decoupled")
    return dict(zip(keys, (random, correlation, first_year, decoupled), strict=True))


def by_age(start, fixed, random="none"):
    return {"shape": "by_age", "start": start, "fixed": fixed, "random": random}


def logistic(midpoint, width, random="none"):
    return {"shape": "logistic", "start": [midpoint, width], "random": random}


def covariate(first, last):
    years = range(first, last + 1)
    series = [round(1 + math.sin(year / 4) + 0.4 * math.sin(year**2), 3) for year in years]
    series[5] = None
    return {"years": list(years), "observed": series, "sd": 0.2, "lag": 1}


SIMPLE = [
    by_age([0.05, 0.3, 0.8, 1, 1, 1, 1, 1, 1, 1], [4, 5, 6, 7, 8, 9, 10]),
    logistic(3, 1),
    by_age([1, 0, 0, 0, 0, 0, 0, 0, 0, 0], [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
]
BRANCHES = {
    "no_random_effects": (
        "example_simple",
        {},
        {
            "numbers": numbers("none"),
            "composition": "multinomial",
            "selectivity": SIMPLE,
        },
    ),
    "file_selectivity": (
        "gom_cod",
        {},
        {"numbers": numbers("rec", "ar1_y"), "bias_correct_process": True},
    ),
    "beverton_holt": (
        "gom_cod",
        {},
        {
            "numbers": numbers("rec+1", "ar1_y"),
            "recruitment": "beverton_holt",
            "bias_correct_process": True,
        },
    ),
    "estimated_m": (
        "north_sea_cod",
        {"index_months": (..., [1, 6])},
        {
            "numbers": numbers("rec+1", "ar1_y", decoupled=False),
            "M": {"mean": "estimated"},
            "selectivity": [by_age([0.3, 1, 1, 1, 1, 1], [2, 3, 4, 5, 6])] * 3,
        },
    ),
    "random_m": (
        "north_sea_cod",
        {"index_months": (..., [1, 6])},
        {
            "numbers": numbers("rec", first_year="equilibrium"),
            "M": {"random": "ar1_y"},
            "selectivity": [logistic(2, 0.5)] * 3,
        },
    ),
    "covariate": (
        "gom_cod",
        # With the file's small samples, the Dirichlet-multinomial runs to its multinomial limit.
        {"size_landings": (..., 500), "index_data": ((..., -1), 200)},
        {
            "numbers": numbers("rec"),
            "covariate": covariate(1980, 2016),
            "composition": "dirichlet_multinomial",
        },
    ),
    "varying_by_age": (
        "north_sea_cod",
        {"index_months": (..., [1, 6])},
        {
            "numbers": numbers("rec+1"),
            "selectivity": [
                by_age([0.2, 0.8, 1, 1, 1, 1], [2, 3, 4, 5, 6], "2dar1"),
                logistic(2, 0.5, "iid"),
                logistic(2, 0.5),
            ],
        },
    ),
    "index_options": (
        "derived_index_options",
        {"index_months": (..., [4, 10.5, 5, 9, 6])},
        {
            "numbers": numbers("rec+1"),
            "bias_correct_observation": True,
            "selectivity": [
                {"shape": "double_logistic", "start": [2, 0.6, 7, 1.5]},
                *[logistic(3, 0.5)] * 2,
                by_age([0.05, 0.2, 0.4, 0.79, 0.9, 1, 1, 1, 1], [1, 2, 3, 4, 5, 6, 7, 8, 9]),
                by_age([0.05, 0.2, 0.4, 0.79, 0.9, 1, 1, 1, 1], [5, 6, 7, 8, 9]),
                by_age([1, 0.8, 0.6, 0.5, 0.4, 0.2, 0.2, 0.2, 0.2], [1, 7, 8, 9]),
            ],
        },
    ),
    "two_fleets": (
        "black_sea_bass_north",
        {},
        {
            "numbers": numbers("rec+1", "2dar1"),
            "composition": "multinomial",
            "selectivity": [
                *[logistic(3, 0.5)] * 4,
                by_age([0.2, 1, 1, 1, 1, 1, 1, 1], [2, 3, 4, 5, 6, 7, 8]),
                by_age([0.2, 0.5, 1, 1, 1, 1, 1, 1], [3, 4, 5, 6, 7, 8]),
            ],
        },
    ),
}
