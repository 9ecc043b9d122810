"""A model joined to its graph: the objective to minimise, and the results at any parameters."""

import math
from dataclasses import replace

import numpy as np

from preystock.catch_at_age.graph import flattened, graph
from preystock.catch_at_age.graph_structure import inputs, outline
from preystock.catch_at_age.guesses import with_guesses
from preystock.catch_at_age.information import information
from preystock.catch_at_age.model import Model
from preystock.catch_at_age.results import Component, State
from preystock.catch_at_age.state import build_state, split_mortality, yearly_series
from preystock.catch_at_age.state_derivatives import Tangent
from preystock.catch_at_age.terms import Term, terms
from preystock.catch_at_age.vector import layout
from preystock.dynamics import Array
from preystock.estimation import Objective

# Deviations are centred before use; this pins their mean, which nothing else sees.
_MEAN_DEVIATION_WEIGHT = 1e4


class Problem:
    """One model's objective. Its graph is shared with every model of the same outline."""

    def __init__(self, model: Model) -> None:
        self.model = model = with_guesses(model)
        placed = layout(model)
        self.parameters, self.form = placed.parameters, outline(model, placed.positions)
        self.inputs = inputs(model, self.form)
        shapes, self._data = flattened(self.inputs)
        self.graph = graph(self.form, shapes)
        self.terms = terms(model, self.form)
        self.outputs = self.graph.state.given(self._data)

    def objective(self, phase: int | None = None) -> Objective:
        """Return the objective less its constants; an early `phase` also pulls F towards M."""
        places = self.graph.places
        observed, weights = np.zeros((2, self.graph.squares))
        multipliers = np.zeros(self.graph.size)
        for term in self.terms:
            if squares := term.squares:
                place = places[squares.quantity]
                observed[place][squares.where] = squares.observed
                weights[place][squares.where] += term.emphasis * squares.weights
            if multiples := term.multiples:
                multipliers[places[multiples.quantity]] += term.emphasis * multiples.multipliers
        weights[places["mean deviation"]] = _MEAN_DEVIATION_WEIGHT
        if phase is not None:
            weights[places["mean f"]] = 10.0 ** (2 - phase)
            observed[places["mean f"]] = math.log(self.model.natural_mortality.mean())
        data = np.concatenate([self._data, observed, weights, multipliers])
        # Compositions come last, and have counts where the other quantities have weights.
        joined = np.concatenate([weights, -multipliers[self.graph.squares :]])
        named = {name: joined[place] for name, place in places.items()}
        return self.graph.objective.given(data, lambda x: information(self.tangent(x), named))

    def tangent(self, values: Array) -> Tangent:
        """Return the derivatives of numbers and mortality at these parameters."""
        outputs = self.outputs(values)
        return Tangent(self.form, self.inputs, outputs, values, self.parameters.estimated)

    def state(self, values: Array) -> State:
        """Return the stock and the predictions at these parameters."""
        return build_state(self.model, self.form, self.outputs(values))

    def abundance(self, values: Array) -> dict[str, Array]:
        """Return the numbers and yearly series of `state`, which are half of its work."""
        outputs = self.outputs(values)
        mortality = split_mortality(self.form, outputs)
        return outputs | yearly_series(self.model, outputs["numbers"], outputs["ssb"], *mortality)

    def components(self, values: Array) -> tuple[Component, ...]:
        """Return the objective by term and source at these parameters."""
        quantities = self.outputs(values)["quantities"]
        rows: dict[tuple[str, str], Component] = {}
        for term in self.terms:
            row = self._component(term, quantities)
            if earlier := rows.get((term.name, term.source)):
                row = replace(
                    row,
                    n=earlier.n + row.n,
                    emphasis=row.emphasis if row.emphasis == earlier.emphasis else math.nan,
                    rss=earlier.rss + row.rss,
                    contribution=earlier.contribution + row.contribution,
                )
            rows[term.name, term.source] = row
        return tuple(rows.values())

    def _component(self, term: Term, quantities: Array) -> Component:
        total, rss, places = term.constant, math.nan, self.graph.places
        if squares := term.squares:
            squared = (quantities[places[squares.quantity]][squares.where] - squares.observed) ** 2
            rss = float((squared * (squares.weights > 0)).sum())
            total += (squared * squares.weights).sum()
        if multiples := term.multiples:
            total += (quantities[places[multiples.quantity]] * multiples.multipliers).sum()
        contribution = float(term.emphasis * total) + 0.0
        return Component(term.name, term.source, term.n, float(term.emphasis), rss, contribution)
