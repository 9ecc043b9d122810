"""A likelihood as small functions, each repeated over years or other instances.

Only the small function is differentiated, so a graph does not grow with the data, and serves any
number of instances.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from preystock.dynamics import Array, Values

Positions = NDArray[np.int_]
Widths = tuple[tuple[str, int], ...]


@dataclass(frozen=True, eq=False)
class Term:
    """The sum of `function(inputs, *form)` over instances; `inputs` has a column for each name.

    `variables` holds positions in the whole vector and `data` numbers, each with a row for every
    instance or one for all. With `defines` the term is an equation: `function` gives the values
    of those entries. `function` and `form` identify the graph, so use no closure.
    """

    function: Callable[..., Values]
    variables: Mapping[str, Values]
    data: Mapping[str, Values] = field(default_factory=dict)
    form: tuple[Hashable, ...] = ()
    defines: Positions | None = None
    count: int | None = None

    @cached_property
    def _tables(self) -> tuple[dict[str, Values], dict[str, Values]]:
        return _as_rows(self.variables), _as_rows(self.data)

    @cached_property
    def instances(self) -> int:
        """The number of times that the function is repeated."""
        if self.count is not None:
            return self.count
        lengths = {len(rows) for table in self._tables for rows in table.values()}
        return max(lengths - {1}, default=1)

    @cached_property
    def positions(self) -> Positions:
        """The variables of each instance, without those that the function ignores."""
        return _joined(self._tables[0], self.instances)[:, self.element.used].astype(int)

    @cached_property
    def numbers(self) -> Array:
        """The data of each instance."""
        return _joined(self._tables[1], self.instances)

    @cached_property
    def element(self) -> Element:
        """The graph of one instance."""
        widths = (tuple((name, rows.shape[1]) for name, rows in t.items()) for t in self._tables)
        return _element(self.function, self.form, *widths)

    @cached_property
    def evaluate(self) -> Repeated:
        """The function of each instance's variables."""
        return Repeated(self.element.value, self.numbers)

    def values(self, vector: Array) -> Array:
        """Return the function's results, with a row for each instance."""
        return self.evaluate(vector[self.positions]).copy()

    def named(self, results: Array) -> dict[str, Array]:
        """Split the results of a function that returns a mapping."""
        return {name: results[:, place] for name, place in self.element.places.items()}


class Element:
    """One instance's expression. A function that returns a mapping has its `places` recorded."""

    def __init__(
        self, function: Callable[..., Values], form: tuple[Hashable, ...], *widths: Widths
    ) -> None:
        symbols = [{name: ca.SX.sym(name, size) for name, size in part} for part in widths]
        variables, self.data = (ca.vertcat(ca.SX(0, 1), *s.values()) for s in symbols)
        result = function(symbols[0] | symbols[1], *form)
        named = result if isinstance(result, Mapping) else {"": result}
        columns = [ca.vec(ca.SX(value)) for value in named.values()]
        ends = list(accumulate((column.numel() for column in columns), initial=0))
        self.places = {name: slice(*ends[i : i + 2]) for i, name in enumerate(named)}
        self.expression = ca.cse(ca.vertcat(*columns))
        self.used = np.flatnonzero(ca.which_depends(self.expression, variables, 1, False))
        self.variables = variables[self.used.tolist(), 0]

    @cached_property
    def value(self) -> ca.Function:
        """The expression as a function of the data and the variables."""
        return _function([self.data, self.variables], self.expression)


class Derivatives:
    """An element's derivatives, given which of its variables are `latent`.

    An equation becomes multipliers × (defined − expression), with both after its variables. Entry
    k of the Hessian joins variables `rows[k]` and `columns[k]`; the diagonal is halved, so that
    the whole matrix is these entries plus their transpose.
    """

    def __init__(self, element: Element, latent: tuple[bool, ...], equation: bool) -> None:
        x, total, self._data = element.variables, element.expression, element.data
        if equation:
            defined, multipliers = (ca.SX.sym(name, total.numel()) for name in ("s", "lambda"))
            x, total = ca.vertcat(x, defined, multipliers), ca.dot(multipliers, defined - total)
        total = ca.sum1(total)
        self._x, self._gradient = x, ca.gradient(total, x)
        self.inner = np.flatnonzero(latent)
        chosen = self.inner.tolist()
        slopes = self._gradient[chosen, 0]
        hessian = ca.tril(ca.jacobian(slopes, x[chosen, 0], {"symmetric": True}))
        self.rows, self.columns = (self.inner[at] for at in hessian.sparsity().get_triplet())
        halves = ca.DM(np.where(self.rows == self.columns, 0.5, 1.0))
        entries = ca.vec(hessian.nz[:]) * halves if hessian.nnz() else ca.SX(0, 1)
        outputs = ca.cse(ca.vertcat(total, slopes, entries))
        self._entries = outputs[1 + len(chosen) :, 0]
        self.newton = _function([self._data, x], outputs)

    @cached_property
    def third(self) -> ca.Function:
        """The gradient, then the gradient of a weighted sum of the Hessian's entries."""
        weights = ca.SX.sym("weights", len(self.rows))
        slopes = ca.gradient(ca.dot(weights, self._entries), self._x)
        return _function([self._data, self._x, weights], ca.cse(ca.vertcat(self._gradient, slopes)))

    @cached_property
    def product(self) -> ca.Function:
        """The Hessian in all the variables, times a direction."""
        direction = ca.SX.sym("direction", self._x.numel())
        change = ca.jtimes(self._gradient, self._x, direction)
        return _function([self._data, self._x, direction], ca.cse(change))


class Repeated:
    """A function applied to every row of its arguments. Each call overwrites the last result."""

    def __init__(self, function: ca.Function, data: Array) -> None:
        count = len(data)
        self._arguments = [np.zeros((count, function.nnz_in(i))) for i in range(function.n_in())]
        self._arguments[0][:] = data
        self._result = np.zeros((count, function.nnz_out(0)))
        self._run: Callable[[], None] = lambda: None
        if count:
            # A buffer spares each call the conversion of its arguments.
            self._mapped = function.map(count)
            self._buffer, self._run = self._mapped.buffer()
            for place, argument in enumerate(self._arguments):
                self._buffer.set_arg(place, argument.reshape(-1).data)
            self._buffer.set_res(0, self._result.reshape(-1).data)

    def __call__(self, *arguments: Array) -> Array:
        for target, argument in zip(self._arguments[1:], arguments, strict=True):
            target[:] = argument
        self._run()
        return self._result


_element = lru_cache(maxsize=512)(Element)
derivatives = lru_cache(maxsize=512)(Derivatives)


def _function(inputs: list[Values], output: Values) -> ca.Function:
    return ca.Function("element", inputs, [ca.densify(output)])


def _as_rows(named: Mapping[str, Values]) -> dict[str, Values]:
    arrays = {name: np.asarray(values) for name, values in named.items()}
    return {name: a if a.ndim == 2 else a.reshape(-1, 1) for name, a in arrays.items()}


def _joined(table: Mapping[str, Values], count: int) -> Array:
    joined, end = np.empty((count, sum(rows.shape[1] for rows in table.values()))), 0
    for rows in table.values():
        start, end = end, end + rows.shape[1]
        joined[:, start:end] = rows
    return joined
