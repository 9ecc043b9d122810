"""A sea small enough to work by hand, whose stomachs over-represent the large fish.

One stratum of 1,000 km² has four tows of 0.01 km² in each survey of 1998–2003, at 10 °C. Each
catches 90 hake of 20 cm and 10 of 60 cm, so there are 9 million and 1 million. From 2000, two of
each length are opened. The small hold 1 g of krill. Of the large, one holds 20 g of sprat and
one 20 g of krill. So all the stomachs in the sea hold 10 t of sprat, and the mean one opened 5 g.
"""

from itertools import product

import numpy as np
import pytest

from preystock.config.consumption import Consumption, StockDiet
from preystock.config.survey import Survey
from preystock.consumption import Recipe

LENGTHS = {20.0: 90.0, 60.0: 10.0}
MEALS = [(20.0, "KRILL", 1.0)] * 2 + [(60.0, "SPRAT", 20.0), (60.0, "KRILL", 20.0)]


@pytest.fixture
def make_sea(as_table):
    def make(years=range(1998, 2004), seasons=("spring", "autumn")):
        surveys = [{"year": year, "season": season} for year, season in product(years, seasons)]
        tows = [s | {"tow": f"{s['year']} {s['season']} {n}"} for s, n in product(surveys, "abcd")]
        sampled = [tow for tow in tows if tow["year"] >= 2000]
        kg = sum(number * 1e-5 * cm**3 for cm, number in LENGTHS.items())
        rows = {
            "strata": [{"stratum": "1", "area_km2": 1000.0}],
            "tows": [tow | {"stratum": "1", "bottom_temp_c": 10.0} for tow in tows],
            "survey_catch": [
                t | {"species": "hake", "number": 100.0, "weight_kg": kg} for t in tows
            ],
            "survey_lengths": [
                tow | {"species": "hake", "length_cm": cm, "number": number}
                for tow, (cm, number) in product(tows, LENGTHS.items())
            ],
            "stomachs": [
                tow
                | {"stomach": str(at), "predator": "hake", "predator_length_cm": cm}
                | {"prey": prey, "prey_weight_g": grams}
                for at, (tow, (cm, prey, grams)) in enumerate(product(sampled, MEALS))
            ],
            "prey_lengths": [
                tow
                | {"predator": "hake", "predator_length_cm": 60.0}
                | {"prey": "SPRAT", "prey_length_cm": cm}
                for tow, cm in product(sampled, (10.0, 20.0))
            ],
            "age_length": [
                survey | {"species": "sprat", "length_cm": cm, "age": age, "fish": 50.0}
                for survey, (cm, age) in product(surveys, [(10.0, 0), (20.0, 1)])
            ],
            "length_weight": [
                {"species": name, "ln_a": np.log(1e-5), "b": 3.0} for name in ("sprat", "hake")
            ],
        }
        return {name: as_table(name, table) for name, table in rows.items()}

    return make


@pytest.fixture
def sea(make_sea):
    return make_sea()


@pytest.fixture
def recipe():
    return Recipe(
        stock="sprat",
        species="sprat",
        years=(1997, 2004),
        ages=(1, 3),
        diet=StockDiet(prey=["sprat"], years=(2000, 2003), method="by_size"),
        survey=Survey(tow_area_km2=0.01),
        consumption=Consumption(predators=["hake"], cv_replicates=10),
    )
