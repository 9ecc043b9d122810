"""The derivative graph of a model's outline.

Every term of either objective is a weighted square of, or a multiple of, some quantity of the
population, mostly a logarithm. The graph computes those quantities; the weights and observations
are its data. One graph therefore serves any data, any weights and both sets of terms.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate

import casadi as ca
import numpy as np

from preystock.catch_at_age.graph_structure import Outline
from preystock.catch_at_age.population import TINY, Population
from preystock.dynamics import Array, Values
from preystock.estimation import Compiled, Differentiated

# ASAP3 adds this to totals before taking logarithms, so that a catch of zero is an observation.
OFFSET = 1e-5
Shapes = tuple[tuple[str, tuple[int, ...]], ...]


class Outputs:
    """Named expressions evaluated together; a matrix comes back with years in rows."""

    def __init__(self, x: Values, named: Mapping[str, Values], data: Values) -> None:
        self.places = _places(named)
        self._shapes = {name: value.shape[::-1] for name, value in named.items()}
        self.compiled = Compiled(x, ca.veccat(*map(ca.densify, named.values())), data)

    def given(self, data: Array) -> Callable[[Array], dict[str, Array]]:
        """Return the expressions as a function of the parameters."""
        call = self.compiled.given(data)

        def evaluate(values: Array) -> dict[str, Array]:
            flat = call(values)
            return {
                name: flat[self.places[name]].reshape(shape if shape[0] > 1 else -1)
                for name, shape in self._shapes.items()
            }

        return evaluate


class Graph:
    """The compiled functions of one outline. `places` locates each quantity in their vector."""

    def __init__(self, form: Outline, shapes: Shapes) -> None:
        self.form = form
        self._x = ca.MX.sym("x", form.positions.size)
        symbols = {name: ca.MX.sym(name, *shape[::-1]) for name, shape in shapes}
        self._inputs = ca.veccat(*symbols.values())
        self._population = population = Population(form, self._x, symbols)
        squared = _squared_quantities(population)
        self._quantities = squared | {
            f"{series.key} composition": ca.log(population.shares(series))
            for series in form.series
            if series.fits_composition
        }
        self.places = _places(self._quantities)
        self.squares = sum(value.numel() for value in squared.values())
        self.size = sum(value.numel() for value in self._quantities.values())
        self._squared = ca.veccat(*squared.values())

    @cached_property
    def objective(self) -> Differentiated:
        """Its data are the inputs, then observations, weights of squares and multipliers."""
        observed, weights = (ca.MX.sym(name, self.squares) for name in ("observed", "weights"))
        multipliers = ca.MX.sym("multipliers", self.size)
        total = ca.dot(weights, (self._squared - observed) ** 2)
        total += ca.dot(multipliers, ca.veccat(*self._quantities.values()))
        data = ca.vertcat(self._inputs, observed, weights, multipliers)
        return Differentiated(self._x, total, data)

    @cached_property
    def state(self) -> Outputs:
        """Everything that is reported, and the quantities of the terms."""
        p, form = self._population, self.form
        named = {
            "quantities": ca.veccat(*self._quantities.values()),
            "numbers": p.numbers,
            "z": p.z,
            "ssb": p.ssb,
            "expected_recruits": p.expected_recruits,
            "deviations": p.deviations,
            "first_year_target": p.first_year_target,
            "blocks": p.blocks,
            "multipliers": ca.horzcat(*p.multipliers),
            "curve": ca.vertcat(*p.stock_recruit, p.r0, p.ssb0, p.steepness),
        }
        named |= {f"{key} f": deaths for key, deaths in p.deaths.items()}
        for k, curve in enumerate(form.positions.index_curves):
            named |= {f"index {k} curve": p.curve(curve), f"index {k} log q": p.log_q[k]}
        for key, (total, counts) in p.predictions.items():
            named |= {f"{key} total": total, f"{key} counts": counts}
        return Outputs(self._x, named, self._inputs)


@lru_cache(maxsize=16)
def graph(form: Outline, shapes: Shapes) -> Graph:
    """Return the graph of an outline, building it only once."""
    return Graph(form, shapes)


def natural_positions(form: Outline) -> list[int]:
    """List the parameters that are not logarithms, and whose priors need one taken."""
    positions = form.positions
    curves = [*positions.blocks, *filter(None, positions.index_curves)]
    return sorted({positions.steepness, *(p for curve in curves for p in curve.positions)})


def _squared_quantities(population: Population) -> dict[str, Values]:
    p, form = population, population.form
    logs, natural = ca.MX(p.x), natural_positions(form)
    logs[natural] = ca.log(ca.fmax(p.x[natural], TINY))
    mean_f = ca.sum1(ca.vec(p.f)) / (form.years * form.ages)
    found = {
        "parameters": logs,
        "deviations": p.deviations,
        "mean deviation": p.mean_deviation,
        "expected recruits": ca.log(p.expected_recruits[: form.years]),
        "mean f": ca.log(mean_f + TINY),
    }
    for series in form.series:
        offset = TINY if series.kind == "index" else OFFSET
        found[series.key] = ca.log(p.predictions[series.key][0] + offset)
    ranked = p.blocks * p.data["peak rank"]
    peaks = ca.vertcat(*(ca.mmax(ranked[:, b]) for b in range(ranked.size2())))
    for g, fleet in enumerate(form.fleets):
        peak_f = p.multipliers[g] * peaks[list(fleet.blocks), 0]
        found[f"excess f {g}"] = ca.fmax(peak_f - p.data["f_cap"], 0)
        if fleet.gaps:
            levels = p.log_multipliers[g]
            found[f"gaps {g}"] = levels - ca.dot(p.data[f"known years {g}"], levels)
    if form.first_year_penalty:
        found["first-year target"] = target = ca.log(p.first_year_target + TINY)
        found["first year"] = ca.log(p.numbers[:, 0] + TINY) - target
    if form.f_penalty:
        found["f"] = ca.log(p.f + OFFSET)
    return found


def _places(named: Mapping[str, Values]) -> dict[str, slice]:
    ends = list(accumulate((value.numel() for value in named.values()), initial=0))
    return {name: slice(*ends[i : i + 2]) for i, name in enumerate(named)}


def flattened(arrays: Mapping[str, Array]) -> tuple[Shapes, Array]:
    """Return the shapes of a graph's inputs, and their values as one vector."""
    shapes = tuple((name, array.shape) for name, array in arrays.items())
    return shapes, np.concatenate([array.ravel() for array in arrays.values()])
