"""Smooth functions as bases whose coefficients are independent and have one variance."""

from typing import Any

import numpy as np
from scipy import sparse

from preystock.survey.design import Array, Positions

_PATTERNS = 25
# The span of `x` over which a curve's slope changes by one standard deviation.
_UNIT_OF_BENDING = 0.25


def product(*parts: Array) -> Any:
    """The Kronecker product: every column of each basis times every one of the others."""
    product = sparse.csr_array(parts[0])
    for part in parts[1:]:
        product = sparse.kron(product, sparse.csr_array(part), "csr")
    return product


def curve(x: Array, counts: Array, knots: int) -> tuple[Array, Array]:
    """A line in `x`, and bends in it, about the values that are sampled so often.

    The slope wanders at random from knot to knot, and goes on unchanged beyond the last ones.
    """
    sampled = x[counts > 0]
    if len(sampled) < 2:
        return np.zeros((len(x), 0)), np.zeros((len(x), 0))
    share = counts / counts.sum()
    slope = x - share @ x
    at, gap = np.linspace(sampled.min(), sampled.max(), knots + 2, retstep=True)
    bends = np.maximum(x[:, None] - at[1:-1], 0) * np.sqrt(gap / _UNIT_OF_BENDING)
    bends -= share @ bends + np.outer(slope, (share * slope) @ bends / (share @ slope**2))
    return slope[:, None], bends


def walk_components(years: int) -> Array:
    """A random walk's principal components, the slowest first. They are cosines."""
    angle = np.pi * np.arange(1, years) / years
    waves = np.cos(np.outer(np.arange(years) + 0.5, angle)) / np.sin(angle / 2)
    return waves / np.sqrt(2 * years)


def map_patterns(centres: Array, region: Positions) -> Array:
    """The leading components of a Matérn field over the strata; without positions, the regions."""
    known = np.isfinite(centres).all(axis=1)
    if known.sum() < 2 or not np.ptp(centres[known], axis=0).any():
        return 1.0 * (region[:, None] == np.arange(region.max() + 1))
    latitude, longitude = np.radians(centres[known]).T
    point = np.c_[np.cos(longitude), np.sin(longitude), np.tan(latitude)]
    point *= np.cos(latitude)[:, None]
    distance = np.linalg.norm(point[:, None] - point, axis=-1)
    scaled = 8 * distance / distance.max()
    centring = np.eye(len(point)) - 1 / len(point)
    values, vectors = np.linalg.eigh(centring @ ((1 + scaled) * np.exp(-scaled)) @ centring)
    leading = np.argsort(-values)[: min(_PATTERNS, len(point) - 1)]
    patterns = np.zeros((len(centres), len(leading)))
    patterns[known] = vectors[:, leading] * np.sqrt(np.maximum(values[leading], 0))
    return patterns
