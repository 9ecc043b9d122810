"""The kinds of value that the formulas take."""

import sys
from types import ModuleType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A number, an array or a CasADi expression: the elementwise formulas serve all three.
Values: TypeAlias = Any


def library(value: Values, *others: Values) -> ModuleType:
    """Return CasADi if a value is one of its expressions, or NumPy, without importing CasADi."""
    for one in (value, *others):
        if type(one).__module__.startswith("casadi"):
            return sys.modules["casadi"]
    return np
