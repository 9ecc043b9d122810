"""The likelihoods of age compositions. Models read these too, so pydantic is not imported here."""

from typing import Literal

Likelihood = Literal[
    "multinomial", "dirichlet_multinomial", "logistic_normal_miss0", "logistic_normal"
]
# These are densities of proportions; the others are probabilities of counts.
LOGISTIC_NORMALS = ("logistic_normal_miss0", "logistic_normal")
