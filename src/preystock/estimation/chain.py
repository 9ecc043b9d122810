"""Symmetric matrices whose unknowns form a chain of stages, with a few that touch every stage.

Blocks are eliminated from the last to the first, so the work grows linearly with the stages. An
unknown that is not `free` belongs to an equation, as its defined value or its multiplier. The
determinant and the test for a minimum are then those of the Hessian in the free unknowns alone.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from preystock.dynamics import Array
from preystock.estimation.elements import Positions
from preystock.estimation.parameters import Mask

GLOBAL = 1 << 30
"""The stage of an unknown that may be coupled with any other."""

# Below this size a block costs more in calls than in arithmetic.
_BLOCK = 22


class Chain:
    """Where the entries at `rows` and `columns` lie among the cells of the blocks."""

    def __init__(self, stages: Positions, free: Mask, rows: Positions, columns: Positions) -> None:
        chained = stages != GLOBAL
        both = chained[rows] & chained[columns]
        span = int(np.abs(stages[rows] - stages[columns])[both].max(initial=1))
        steps = stages[chained] - stages[chained].min(initial=GLOBAL)
        blocks = steps // max(span, _BLOCK // int(np.bincount(steps).max(initial=1)))
        counts = np.bincount(blocks, minlength=1)
        self.length, self.width = len(counts), max(int(counts.max()), 1)
        self.border, self.inside = int((~chained).sum()), self.length * self.width
        order = np.argsort(blocks, kind="stable")
        slots = np.empty_like(blocks)
        slots[order] = np.arange(len(order)) - (np.cumsum(counts) - counts)[blocks[order]]
        self.places = np.empty(len(stages), dtype=int)
        self.places[chained] = blocks * self.width + slots
        self.places[~chained] = self.inside + np.arange(self.border)
        self.padding = 1 - self.spread(np.ones(len(stages)))[: self.inside]
        kept = self.spread(free.astype(float))[: self.inside].reshape(self.length, self.width, 1)
        self.free_pairs = kept * kept.transpose(0, 2, 1)
        self.filling = np.eye(self.width) * (1 - kept)
        self._square = self.inside * self.width
        self.size = 2 * self._square + (self.inside + self.border) * self.border

    def cells(self, rows: Positions, columns: Positions) -> Positions:
        """Return the cell of each entry, which it shares with its mirror image."""
        late = np.maximum(self.places[rows], self.places[columns])
        early = np.minimum(self.places[rows], self.places[columns])
        apart = late // self.width - early // self.width
        chained = apart * self._square + late * self.width + early % self.width
        bordering = 2 * self._square + early * self.border + late - self.inside
        return np.where(late < self.inside, chained, bordering)

    def parts(self, cells: Array) -> tuple[Array, Array, Array, Array]:
        """Return views of the diagonal blocks, those below them, the border and its corner."""
        diagonal, below = cells[: 2 * self._square].reshape(2, self.length, self.width, self.width)
        edge = cells[2 * self._square : self.size].reshape(self.inside + self.border, self.border)
        return diagonal, below, edge[: self.inside], edge[self.inside :]

    def spread(self, values: Array) -> Array:
        """Put the unknowns' rows in block order, with zeros as padding."""
        spread = np.zeros((self.inside + self.border, *values.shape[1:]))
        spread[self.places] = values
        return spread


class Factor:
    """A factorised matrix: `cells` plus their transpose, with `damping` added to the diagonal.

    Raises `LinAlgError` unless it is positive definite in the free unknowns.
    """

    def __init__(self, chain: Chain, cells: Array, damping: Array | None = None) -> None:
        self.chain = chain
        diagonal, below, edge, corner = chain.parts(cells)
        added = np.zeros(chain.inside + chain.border) if damping is None else chain.spread(damping)
        pivots = diagonal + diagonal.transpose(0, 2, 1)
        diagonals = pivots.reshape(chain.length, -1)[:, :: chain.width + 1]
        diagonals += (chain.padding + added[: chain.inside]).reshape(diagonals.shape)
        self._gains = gains = np.zeros_like(pivots)
        for k in range(chain.length - 1, 0, -1):
            pivots[k] = inverse = np.linalg.inv(pivots[k])
            pivots[k - 1] -= below[k].T.dot(inverse.dot(below[k], gains[k]))
        pivots[0] = np.linalg.inv(pivots[0])
        self._inverses = pivots
        roots = np.linalg.cholesky(pivots * chain.free_pairs + chain.filling)
        self.half_log_determinant = -float(np.log(roots.diagonal(axis1=1, axis2=2)).sum())
        if chain.border:
            self._reach = self._solve_chain(edge.copy())
            corner = corner + corner.T + np.diag(added[chain.inside :]) - edge.T @ self._reach
            self.half_log_determinant += float(np.log(np.linalg.cholesky(corner).diagonal()).sum())
            self._corner = np.linalg.inv(corner)
        if not np.isfinite(self.half_log_determinant):
            raise np.linalg.LinAlgError("The matrix is not finite.")

    def solve(self, right: Array) -> Array:
        """Return the inverse times a vector or a matrix."""
        spread = self.chain.spread(right)
        inside, border = spread[: self.chain.inside], spread[self.chain.inside :]
        if self.chain.border:
            border[:] = self._corner @ (border - self._reach.T @ inside)
            inside[:] = self._solve_chain(inside) - self._reach @ border
        else:
            inside[:] = self._solve_chain(inside)
        return spread[self.chain.places]

    @cached_property
    def inverse_cells(self) -> Array:
        """The inverse in the chain's cells only, followed by one zero."""
        chain, gains = self.chain, self._gains
        cells = np.zeros(chain.size + 1)
        diagonal, below, edge, corner = chain.parts(cells)
        diagonal[:] = self._inverses
        for k in range(1, chain.length):
            diagonal[k] += gains[k].dot(diagonal[k - 1], below[k]).dot(gains[k].T)
        below *= -1
        if chain.border:
            corner[:], edge[:] = self._corner, -self._reach @ self._corner
            left = edge.reshape(chain.length, chain.width, -1)
            right = self._reach.reshape(left.shape).transpose(0, 2, 1)
            diagonal -= left @ right
            below[1:] -= left[1:] @ right[:-1]
        return cells

    def _solve_chain(self, right: Array) -> Array:
        """Solve without the border, overwriting `right`."""
        gains, length = self._gains, self.chain.length
        blocks = right.reshape(length, self.chain.width, -1)
        for k in range(length - 1, 0, -1):
            blocks[k - 1] -= gains[k].T.dot(blocks[k])
        blocks = self._inverses @ blocks
        for k in range(1, length):
            blocks[k] -= gains[k].dot(blocks[k - 1])
        return blocks.reshape(right.shape)
