"""The terms of an additive model whose covariates are factors with few levels.

Sums over the observations are taken by level first, and only then multiplied by the bases. So the
cost grows with the observations times the factors, however many coefficients there are.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[np.float64]
Positions = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Term:
    """`basis` has a row for each level of `factor`, and a column for each coefficient.

    The coefficients are independent and normal. `sd` is their standard deviation if it is `fixed`,
    and otherwise a weak prior guess at it.
    """

    name: str
    factor: str
    basis: Any
    sd: float
    fixed: bool = False


class Design:
    """Terms in the order of their factors. `term` gives each coefficient's place in `terms`."""

    def __init__(self, terms: Sequence[Term]) -> None:
        terms = [term for term in terms if term.basis.shape[1]]
        factors = list(dict.fromkeys(term.factor for term in terms))
        self.terms = sorted(terms, key=lambda term: factors.index(term.factor))
        self.term = np.repeat(np.arange(len(terms)), [one.basis.shape[1] for one in self.terms])
        self.bases = {
            name: sparse.hstack(
                [sparse.csr_array(term.basis) for term in terms if term.factor == name], "csr"
            )
            for name in factors
        }
        ends = np.cumsum([0, *(basis.shape[1] for basis in self.bases.values())])
        self.columns = {name: slice(*ends[at : at + 2]) for at, name in enumerate(factors)}

    def rows(self, levels: Mapping[str, Positions], cluster: Positions) -> "Rows":
        """The design matrix of some observations; a negative cluster stands alone."""
        return Rows(self, levels, cluster)


class Rows:
    """Products with the design matrix X, which is never formed."""

    def __init__(self, design: Design, levels: Mapping[str, Positions], cluster: Positions) -> None:
        alone = cluster < 0
        numbered = np.where(alone, -np.cumsum(alone, dtype=np.intp), cluster)
        names, self.cluster = _distinct(numbered)
        self.clustered = (names >= 0).astype(float)
        self._columns = design.columns
        self._level, self._basis, self._dense, self._shared = {}, {}, {}, {}
        member = np.empty(len(names), np.intp)
        member[self.cluster] = np.arange(len(cluster))
        for name, basis in design.bases.items():
            used, level = _distinct(levels[name])
            self._level[name], self._basis[name] = level, basis[used]
            self._dense[name] = basis[used].toarray()
            if (level[member][self.cluster] == level).all():
                self._shared[name] = level[member]
        self._members = {
            name: _cross_table(self.cluster, level, (len(names), self._basis[name].shape[0]))
            for name, level in self._level.items()
            if name not in self._shared
        }
        self._pairs = [
            self._pair(*sorted(pair, key=lambda name: -self._basis[name].shape[1]))
            for pair in combinations_with_replacement(design.bases, 2)
        ]

    def times(self, coefficients: Array) -> Array:
        """X times the coefficients."""
        effects = (
            (self._basis[name] @ coefficients[self._columns[name]])[level]
            for name, level in self._level.items()
        )
        return sum(effects, np.zeros(len(self.cluster)))

    def sums(self, values: Array) -> Array:
        """The transpose of X times the values."""
        return np.concatenate(
            [np.bincount(level, values) @ self._basis[name] for name, level in self._level.items()]
        )

    def curvature(self, weight: Array, shrinkage: Array) -> Array:
        """X'WX, less each cluster's `shrinkage` times the outer product of its part of X'w.

        That is the Schur complement which removes an effect for each cluster.
        """
        total = np.bincount(self.cluster, weight)
        kept = 1 - shrinkage * total
        by_row, by_cluster = weight * kept[self.cluster], total * kept
        size = max(columns.stop for columns in self._columns.values())
        result = np.empty((size, size))
        for one, other, cell, table in self._pairs:
            if one in self._shared or other in self._shared:
                both = one in self._shared and other in self._shared
                table.data = np.bincount(cell, by_cluster if both else by_row)
            else:
                table.data = np.bincount(cell, weight)
                left = self._by_cluster(one, weight * shrinkage[self.cluster])
                table = table - left.T @ self._by_cluster(other, weight)
            block = self._basis[one].T @ (table @ self._dense[other])
            result[self._columns[one], self._columns[other]] = block
            result[self._columns[other], self._columns[one]] = block.T
        return result

    def variance(self, covariance: Array) -> Array:
        """The diagonal of X times the covariance times X'."""
        by_row, by_cluster = np.zeros(len(self.cluster)), np.zeros(len(self.clustered))
        for one, other, cell, table in self._pairs:
            half = self._basis[one] @ covariance[self._columns[one], self._columns[other]]
            at = table.tocoo()
            values = self._basis[other][at.col].tocoo()
            products = values.data * half[at.row[values.row], values.col]
            sums = by_cluster if one in self._shared and other in self._shared else by_row
            sums += (1 + (one != other)) * np.bincount(values.row, products, at.nnz)[cell]
        return by_row + by_cluster[self.cluster]

    def _pair(self, one: str, other: str) -> tuple[str, str, Positions, Any]:
        """Two factors that a whole cluster shares are crossed by cluster, and not by row."""
        both = one in self._shared and other in self._shared
        levels = self._shared if both else self._level
        shape = (self._basis[one].shape[0], self._basis[other].shape[0])
        return one, other, *_cross_table(levels[one], levels[other], shape)

    def _by_cluster(self, factor: str, values: Array) -> Any:
        cell, table = self._members[factor]
        return sparse.csr_array(
            (np.bincount(cell, values), table.indices, table.indptr), table.shape
        )


def _cross_table(
    row: Positions, column: Positions, shape: tuple[int, int]
) -> tuple[Positions, Any]:
    """The entry of a sparse table that each observation adds to, and the table."""
    cells, cell = _distinct(row * shape[1] + column)
    return cell, sparse.csr_array((np.ones(len(cells)), np.divmod(cells, shape[1])), shape)


def _distinct(values: Positions) -> tuple[Positions, Positions]:
    """`np.unique` with its inverse, by hashing, since sorting grows faster than the data."""
    place, found = pd.factorize(values, sort=True)
    return found, place
