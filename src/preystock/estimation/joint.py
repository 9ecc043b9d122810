"""The joint negative log likelihood of fixed and random effects, and its derivatives.

An equation enters through Lagrange multipliers, which follow the model's own vector. That keeps a
deterministic recursion as sparse as a random one.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from preystock.dynamics import Array
from preystock.estimation.chain import Chain
from preystock.estimation.elements import Positions, Repeated, Term, derivatives


class _Piece:
    """A term with its derivatives, and the positions that it reads in the extended vector."""

    def __init__(self, term: Term, positions: Positions, ranks: Positions) -> None:
        self.positions, self._data = positions, term.numbers
        latent = tuple((ranks[positions].max(axis=0) >= 0).tolist())
        self.graph = graph = derivatives(term.element, latent, term.defines is not None)
        self.inner, self.rows, self.columns = (
            ranks[positions[:, chosen]] for chosen in (graph.inner, graph.rows, graph.columns)
        )
        self.newton = Repeated(graph.newton, self._data)
        self.cells = self.rows

    @cached_property
    def third(self) -> Repeated:
        return Repeated(self.graph.third, self._data)

    @cached_property
    def product(self) -> Repeated:
        return Repeated(self.graph.product, self._data)


class Joint:
    """Sums over the terms. `latent` lists the given entries, then the multipliers."""

    def __init__(
        self, terms: Sequence[Term], size: int, latent: Positions, stages: Positions
    ) -> None:
        terms = [term for term in terms if term.instances]
        defined = _flat(term.defines for term in terms if term.defines is not None).astype(int)
        self.size, self.given = size + len(defined), len(latent)
        self.latent = np.concatenate([latent, np.arange(size, self.size)])
        ranks = np.full(self.size, -1)
        ranks[self.latent] = np.arange(len(self.latent))
        self.free = self.latent < size
        self.free[ranks[defined]] = False
        multiplier = np.zeros(size, dtype=int)
        multiplier[defined] = np.arange(size, self.size)
        self._pieces = []
        for term in terms:
            own = [] if term.defines is None else [term.defines, multiplier[term.defines]]
            self._pieces.append(_Piece(term, np.column_stack([term.positions, *own]), ranks))
        self._positions = _flat(piece.positions for piece in self._pieces).astype(int)
        self._place(np.concatenate([stages, stages[ranks[defined]]]))

    def _place(self, stages: Positions) -> None:
        """Find where each of the terms' results is added: the total, a slope or a cell."""
        rows = _flat(piece.rows for piece in self._pieces).astype(int)
        columns = _flat(piece.columns for piece in self._pieces).astype(int)
        inner = (rows >= 0) & (columns >= 0)
        self.chain = chain = Chain(stages, self.free, rows[inner], columns[inner])
        unused, targets = chain.size, []
        for piece in self._pieces:
            inner = (piece.rows >= 0) & (piece.columns >= 0)
            piece.cells = np.full(inner.shape, unused)
            piece.cells[inner] = chain.cells(piece.rows[inner], piece.columns[inner])
            slopes = np.where(piece.inner >= 0, unused + 2 + piece.inner, unused)
            targets.append(np.column_stack([np.full(len(slopes), unused + 1), slopes, piece.cells]))
        self._targets = _flat(targets).astype(int)

    def newton(self, vector: Array) -> tuple[float, Array, Array]:
        """Return the value, with its gradient and its Hessian's cells in the latent entries."""
        results = _flat(piece.newton(vector[piece.positions]) for piece in self._pieces)
        end = self.chain.size
        sums = _sums(self._targets, results, end + 2 + len(self.latent))
        return float(sums[end + 1]), sums[end + 2 :], sums[:end]

    def gradients(self, vector: Array, inverse_cells: Array) -> tuple[Array, Array]:
        """Return the whole gradients of the value, and of half the Hessian's log determinant."""
        results = [p.third(vector[p.positions], inverse_cells[p.cells]) for p in self._pieces]
        first = _flat(result[:, : result.shape[1] // 2] for result in results)
        second = _flat(result[:, result.shape[1] // 2 :] for result in results)
        return _sums(self._positions, first, self.size), _sums(self._positions, second, self.size)

    def product(self, vector: Array, direction: Array) -> Array:
        """Return the whole Hessian times a direction."""
        results = (p.product(vector[p.positions], direction[p.positions]) for p in self._pieces)
        return _sums(self._positions, _flat(results), self.size)

    def columns(self, vector: Array, chosen: Positions) -> Array:
        """Return the columns of the whole Hessian that belong to the `chosen` entries."""
        width = len(chosen) + 1
        ranks = np.full(self.size, len(chosen))
        ranks[chosen] = np.arange(len(chosen))
        targets, results = [], []
        for piece in self._pieces:
            own, local = ranks[piece.positions], vector[piece.positions]
            units = np.eye(own.shape[1])
            for k in np.flatnonzero((own < len(chosen)).any(axis=0)):
                targets.append(piece.positions * width + own[:, k, None])
                results.append(piece.product(local, units[k]).copy())
        sums = _sums(_flat(targets).astype(int), _flat(results), self.size * width)
        return sums.reshape(self.size, width)[:, :-1]


def _flat(arrays: Iterable[Array | Positions]) -> Array:
    return np.concatenate([np.empty(0), *arrays], axis=None)


def _sums(targets: Positions, values: Array, size: int) -> Array:
    return np.asarray(np.bincount(targets, values, size), dtype=float)
