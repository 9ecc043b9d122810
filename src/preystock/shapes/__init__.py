"""The shapes of selectivity, other than a value for each age. Each has a file, and a line here.

The config and the models both read them, so they import neither NumPy nor pydantic.
"""

from preystock.shapes.double_logistic import DOUBLE_LOGISTIC
from preystock.shapes.logistic import LOGISTIC

SHAPES = {
    "logistic": LOGISTIC,
    "double_logistic": DOUBLE_LOGISTIC,
}
