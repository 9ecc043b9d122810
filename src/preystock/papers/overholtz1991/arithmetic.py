"""What follows from the paper's Tables 2 to 4, without any data."""

import numpy as np
import pandas as pd

from preystock.compensation.mortality import split_mortality
from preystock.compensation.projection import on_curve
from preystock.config.compensation import Shepherd
from preystock.dynamics import Array
from preystock.papers.printed import Printed
from preystock.vpa import cohort_vpa
from preystock.vpa.cohorts import numbers_from_catch

YEARS = range(1973, 1981)
AGES = (1, 2)
OUTLYING_YEAR = 1976


def paper_mortality(printed: Printed) -> pd.DataFrame:
    """Redo the split of Z, and the VPA from each cohort's last printed Z, by year and age."""

    def cells(item: str, quantity: str) -> Array:
        return np.array([[printed(item, f"{quantity}, age {a}, {y}") for a in AGES] for y in YEARS])

    eaten, landed = cells("Table 2", "consumption"), cells("Table 2", "landings")
    z, m1 = cells("Table 3", "Z"), cells("Table 3", "M1")
    f, m2 = split_mortality(z - m1, landed, eaten)
    columns = {
        "eaten_millions": eaten,
        "landed_millions": landed,
        "numbers_millions": numbers_from_catch(eaten + landed, z - m1, m1),
        "printed_z": z,
        "z": cohort_vpa(eaten + landed, m1, terminal_f=z - m1).f + m1,
        "printed_f": cells("Table 3", "F"),
        "f": f,
        "printed_m2": cells("Table 3", "M2"),
        "m2": m2,
    }
    index = pd.MultiIndex.from_product([YEARS, AGES], names=["year", "age"])
    return pd.DataFrame({name: cell.ravel() for name, cell in columns.items()}, index).reset_index()


def predation_curve(printed: Printed, age: int) -> Shepherd:
    """Equation 7 with the parameters of Table 4."""
    a, b, k = (printed("Table 4", f"predation, age {age}, {name}") for name in "abK")
    return Shepherd(a=a, b=b, k=k)


def peak(curve: Shepherd) -> tuple[float, float]:
    """Where a domed Shepherd curve peaks, and its height there."""
    x = curve.k * (curve.b - 1) ** (-1 / curve.b)
    return x, float(on_curve(curve, x))
