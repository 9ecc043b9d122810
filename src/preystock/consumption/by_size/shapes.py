"""The lengths in a catch of which only the number and the weight are known.

Measured catches of about the same number and mean weight lend their lengths, each stretched to
that mean weight. So a catch keeps both its number and its weight.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from preystock.survey.design import Array, Positions

# Lengths are laid out in steps of 3%.
_STEP = 0.03
_RELATIVE = np.arange(-120, 71) * _STEP
# A catch of one fish has no spread of lengths, and one of a few has little.
_COUNT_EDGES = (1.5, 5.5, 30.5)
_CLASSES = len(_COUNT_EDGES) + 1
_BANDWIDTH = 0.06
_OTHER_COUNTS = 1e-3


@dataclass(frozen=True, eq=False)
class Shapes:
    """A kind of catch is a class of numbers, and a step of the log length at its mean weight."""

    longest_cm: int

    @property
    def _nodes(self) -> Array:
        return np.arange(0, np.log(self.longest_cm) + 2 * _STEP, _STEP)

    def kinds(self, number: Array, log_cm: Array) -> Any:
        """Catch by kind: each catch is shared between the two steps around it."""
        steps = len(self._nodes)
        low, upper = _between(np.minimum(log_cm, np.log(self.longest_cm)) / _STEP, steps)
        return _shared(low + steps * np.digitize(number, _COUNT_EDGES), upper, _CLASSES * steps)

    def relative(self, catch: Positions, share: Array, log_ratio: Array, catches: int) -> Any:
        """Catch by relative length, from fish whose log length is this far above its catch's."""
        low, upper = _between((log_ratio - _RELATIVE[0]) / _STEP, len(_RELATIVE))
        at = (np.tile(catch, 2), np.r_[low, low + 1])
        shares = np.r_[share * (1 - upper), share * upper]
        return sparse.csr_array((shares, at), (catches, len(_RELATIVE)))

    def learnt(self, kinds: Any, relative: Any) -> Array:
        """Kind by centimetre: the shares of the fish, learnt from these measured catches."""
        seen = (kinds.T @ relative).toarray().reshape(_CLASSES, len(self._nodes), -1)
        anywhere = seen.sum(axis=0)
        # Most steps and relative lengths have no fish, and are kept out of the product.
        steps, lengths = np.flatnonzero(anywhere.any(axis=1)), np.flatnonzero(anywhere.any(axis=0))
        lent, used = np.zeros(seen.shape), slice(lengths[0], lengths[-1] + 1)
        pooled = seen[:, steps, used] + _OTHER_COUNTS * anywhere[steps, used]
        lent[..., used] = self._near[:, steps] @ pooled
        lent /= lent.sum(axis=-1, keepdims=True)
        lent[0] = np.isclose(_RELATIVE, 0)
        return (lent.reshape(_CLASSES, -1) @ self._to_cm).reshape(-1, self.longest_cm + 1)

    @cached_property
    def _near(self) -> Array:
        """Heavy tails let the nearest catches lend to a kind that is far from them all."""
        return (1 + ((self._nodes[:, None] - self._nodes) / _BANDWIDTH) ** 2 / 4) ** -4

    @cached_property
    def _to_cm(self) -> Any:
        """From each step's relative lengths to its centimetres."""
        nodes, width = self._nodes[:, None], self.longest_cm + 1
        low, upper = _between(np.maximum(np.exp(nodes + _RELATIVE), 1), width)
        return _shared(low + width * np.arange(len(nodes))[:, None], upper, width * len(nodes))


def _shared(low: Positions, upper: Array, columns: int) -> Any:
    """A row for each of `_between`'s results, with its two shares."""
    low, upper = low.ravel(), upper.ravel()
    at = (np.tile(np.arange(len(low)), 2), np.r_[low, low + 1])
    return sparse.csr_array((np.r_[1 - upper, upper], at), (len(low), columns))


def _between(position: Array, points: int) -> tuple[Positions, Array]:
    """The point of a grid below each position, and the share that goes to the one above."""
    position = np.clip(position, 0, points - 1)
    low = np.minimum(position.astype(np.intp), points - 2)
    return low, position - low
