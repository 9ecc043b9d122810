"""Predation mortality as a latent process of the state-space model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import casadi as ca
import numpy as np

from preystock.catch_at_age.model import Fleet, Model
from preystock.catch_at_age.predation import terms
from preystock.catch_at_age.results import Fit, State
from preystock.catch_at_age.state_space.process import Part, Process, Vector, Yearly
from preystock.catch_at_age.state_space.year import Stock, Year
from preystock.dynamics import Array, Values
from preystock.estimation.chain import GLOBAL
from preystock.estimation.densities import correlation, standard
from preystock.estimation.elements import Term

SCALE = "log_consumption_scale"
# Means and SDs of weak normal priors, which keep a variance that few data inform away from zero.
_PRIORS = {
    "log_sigma_M2": (math.log(0.3), 0.7),
    "t_rho_M2": (2.0, 1.0),
    "t_shared_M2": (0.0, 1.0),
    "log_sigma_consumption": (math.log(0.15), 0.7),
    "log_sigma_predators": (math.log(0.15), 0.5),
    "log_sigma_predator_survey": (math.log(0.15), 0.7),
    "preference_slope": (0.0, 2.5),
    "log_preference_dome": (math.log(0.3), 1.0),
}
# Without any prey ages, all ages are expected to be about equally liked.
_UNAGED_PRIORS = {"preference_slope": (0.0, 0.5), "log_preference_dome": (math.log(0.05), 0.5)}
_PRIOR_REACH = 8
_START_M2 = 0.15
# The walk of a group without a survey starts at zero, since its level has its own parameter.
_FIRST_SD = (2.0, 0.1)


@dataclass(frozen=True, eq=False, kw_only=True)
class PredationProcess(Process):
    """Drives the non-directed fleets named `groups`; arrays run over years, then groups.

    A fleet holds its group's estimate of consumption and its prey ages. Its `cv` is that of a
    year's own sample, whose prey were `sample_ratio` times the estimate (NaN for a series that
    was not smoothed). `lasting` is a root of the covariance of the errors that all years share.
    Group g has the size preference `curves[g]`, over that row of `sizes`, the centred log weights
    at age. `left_out` pairs each predator that is not modelled with the reason.

    Unless `scale_estimated`, the scale stays at its median and its error is carried by refits.
    """

    groups: tuple[str, ...]
    members: tuple[tuple[str, ...], ...]
    curves: tuple[int, ...]
    sizes: Array
    sample_ratio: Array
    log_abundance: Array
    abundance_sd: Array
    lasting: Array
    scaled: tuple[bool, ...]
    scale_median: float
    scale_sd: float
    left_out: tuple[tuple[str, str], ...] = ()
    scale_estimated: bool = True

    def positions(self, model: Model) -> list[int]:
        """Return the groups' places among the model's fleets."""
        names = [fleet.name for fleet in model.fleets]
        return [names.index(group) for group in self.groups]

    def fleets(self, model: Model) -> list[Fleet]:
        """Return the groups' fleets."""
        return [model.fleets[at] for at in self.positions(model)]

    def declare(self, model: Model, vector: Vector) -> Yearly:
        fleets, priors = self.fleets(model), []
        aged = any(fleet.sample_size.any() for fleet in fleets)
        known = _PRIORS | ({} if aged else _UNAGED_PRIORS)

        def with_prior(kind: str, of: str = "") -> int:
            (mean, sd), name = known[kind], f"{kind}[{of}]" if of else kind
            bounds = mean - _PRIOR_REACH * sd, mean + _PRIOR_REACH * sd
            at = vector.fixed(name, mean, *bounds, dispersion="preference" not in kind)
            priors.append((at, mean, sd))
            return at

        eaten = np.array([np.nansum(fleet.observed) for fleet in fleets]) + 1.0
        start = np.log(_START_M2 * eaten / eaten.sum())
        year = np.arange(len(model.years))

        def yearly(name: str, starts: Array) -> Values:
            names = [f"{name}[{group}, {y}]" for y in model.years for group in self.groups]
            at = vector.random(names, np.tile(starts, len(year)), year.repeat(len(fleets)))
            return at.reshape(len(year), -1)

        owners = [self.groups[self.curves.index(curve)] for curve in range(len(self.sizes))]
        levels = zip(self.groups, start, strict=True)
        rows = {
            "level": [vector.fixed(f"log_M2_level[{g}]", value, -25.0, 5.0) for g, value in levels],
            "slope": [with_prior("preference_slope", name) for name in owners],
            "log_dome": [with_prior("log_preference_dome", name) for name in owners],
            "spread": [with_prior(kind) for kind in ("log_sigma_M2", "t_rho_M2", "t_shared_M2")],
            "walks": [with_prior("log_sigma_predators", name) for name in self.groups],
        }
        bounds = math.log(self.scale_median), -10, 10
        estimated = self.scale_estimated and self.scale_sd > 0
        rows["log_scale"] = [vector.fixed(SCALE, *bounds, estimated=estimated, late=True)]
        if self.scale_sd and not estimated:
            vector.assumed = SCALE, self.scale_sd
        variables = {name: np.array([at]) for name, at in rows.items()}
        variables |= {"log_m2": yearly("log_M2", start)}
        variables |= {"log_abundance": yearly("log_predators", 0 * start)}
        names = [f"consumption_error[{group}]" for group in self.groups]
        private = {
            "lasting": vector.random(names, 0.0, GLOBAL)[None],
            "log_sigma": with_prior("log_sigma_consumption"),
        }
        counted = zip(self.groups, _ever_known(self.log_abundance), strict=True)
        kind = "log_sigma_predator_survey"
        surveys = np.array([with_prior(kind, name) if seen else -1 for name, seen in counted])
        data = {f"size {curve}": size[None] for curve, size in enumerate(self.sizes)}
        return Yearly(variables, data, self.curves, (private, surveys, priors), self.groups)

    @staticmethod
    def mortality(v: Mapping[str, Values], form: tuple[int, ...]) -> Values:
        return ca.horzcat(*terms.group_mortality(v, form))

    @staticmethod
    def reported(year: Year, form: tuple[int, ...]) -> Mapping[str, Values]:
        v, (log_sigma, t_rho, t_shared) = year.v, ca.vertsplit(year.v["spread"])
        spread = ca.vertcat(ca.exp(log_sigma), correlation(t_rho), terms.shared_share(t_shared))
        return {
            "log predators": v["log_abundance"],
            "M2 deviations": terms.deviations(v),
            "M2 spread": spread,
            SCALE: v["log_scale"],
            "predator steps": ca.exp(v["walks"]),
        }

    def terms(self, stock: Stock, own: Yearly) -> Iterator[Part]:
        (shared, surveys, priors), v = own.private, own.variables
        year = np.arange(len(stock.model.years))
        before, first = np.maximum(year - 1, 0), {"first": year == 0}
        variables = {name: v[name] for name in ("log_m2", "log_abundance", "level")}
        variables |= {f"{name}_before": v[name][before] for name in ("log_m2", "log_abundance")}
        variables |= dict(zip(("log_sigma", "t_rho", "t_shared"), v["spread"][0], strict=True))
        yield Part("M2_process", "", Term(standard, variables, first, (terms.deviation_step,)))
        lasting = Term(standard, {"value": shared["lasting"][0]}, form=(terms.already_white,))
        yield Part("consumption_errors", "", lasting)
        walks, surveyed = v["log_abundance"], surveys >= 0
        variables = {"now": walks, "before": walks[before], "log_sigma": v["walks"]}
        data = first | {"first_sd": np.where(surveyed, *_FIRST_SD)[None]}
        yield Part("predator_process", "", Term(standard, variables, data, (terms.abundance_step,)))
        if (seen := np.isfinite(self.log_abundance)).any():
            variables = {"log_abundance": walks[seen], "log_sigma": surveys[seen.nonzero()[1]]}
            data = {"observed": self.log_abundance[seen], "sd": self.abundance_sd[seen]}
            yield Part("predator_survey", "", Term(terms.survey, variables, data))
        yield Part("", "", self._diet(stock, shared))
        at, mean, sd = map(np.array, zip(*priors, strict=True))
        yield Part(
            "predation_priors", "", Term(terms.prior, {"value": at}, {"mean": mean, "sd": sd})
        )
        if self.scale_sd:
            data = {"mean": math.log(self.scale_median), "sd": self.scale_sd}
            yield Part("scale_prior", "", Term(terms.prior, {"value": v["log_scale"]}, data))

    def _diet(self, stock: Stock, shared: Mapping[str, Values]) -> Term:
        fleets = self.fleets(stock.model)
        estimate, cv, sizes = (
            np.column_stack([getattr(fleet, name) for fleet in fleets])
            for name in ("observed", "cv", "sample_size")
        )
        counts = np.stack([fleet.composition for fleet in fleets], axis=1)
        shares = counts / np.maximum(counts.sum(axis=2, keepdims=True), np.finfo(float).tiny)
        known, ratio = estimate > 0, np.nan_to_num(self.sample_ratio, nan=1.0)
        yearly = {
            "known": known,
            "log_estimate": np.log(np.where(known, estimate, estimate[known].max(initial=1.0))),
            "variance": np.where(known, cv, 1.0) ** 2,
            "ratio": ratio,
            "saturated": _x_log_x(ratio) - ratio,
            "surveyed": np.isfinite(self.log_abundance),
            "counted": np.nan_to_num(self.log_abundance),
            "prey_weight": fleets[0].weight_at_age,
            "counts": (shares * sizes[..., None]).reshape(len(sizes), -1),
            "saturated_ages": (sizes * _x_log_x(shares).sum(axis=2)).sum(axis=1),
        }
        years = np.flatnonzero((known | (sizes > 0)).any(axis=1))
        data = {name: values[years] for name, values in yearly.items()}
        data |= {"loadings": self.lasting.reshape(1, -1), "scaled": np.array([self.scaled])}
        form = self.curves, _ever_known(self.sample_ratio)
        return stock.term(terms.diet, years, form, shared, data)

    def peeled(self, keep: int) -> Self:
        yearly = ("sample_ratio", "log_abundance", "abundance_sd")
        return replace(self, **{name: getattr(self, name)[:keep] for name in yearly})

    def extended(self, years: int) -> Self:
        """Each new estimate is its year's own sample, and the predators are not counted."""
        unseen = np.full((years, len(self.groups)), np.nan)
        own = np.where(_ever_known(self.sample_ratio), 1.0, unseen)
        return replace(
            self,
            sample_ratio=np.vstack([self.sample_ratio, own]),
            log_abundance=np.vstack([self.log_abundance, unseen]),
            abundance_sd=np.vstack([self.abundance_sd, unseen]),
        )

    def projected(
        self,
        model: Model,
        states: Sequence[State],
        rng: np.random.Generator,
        years: int,
        recent_years: int,
    ) -> Array:
        """Start each group from where it last stood against its recent mean.

        It returns to that mean as its deviations do, while its abundance goes on walking.
        """
        groups = self.positions(model)
        history = np.array([state.f_landed[groups, -recent_years:] for state in states])
        level, peaks = history.mean(axis=2), history.max(axis=3)
        deviation, walked = np.log(peaks[..., -1] / peaks.mean(axis=2)), 0.0
        sigma, rho, shared = np.array([state.latent["M2 spread"][-1] for state in states]).T[
            ..., None
        ]
        steps = np.array([state.latent["predator steps"][-1] for state in states])
        factors = []
        for _ in range(years):
            own, walk = rng.standard_normal((2, *steps.shape))
            common = rng.standard_normal((len(states), 1))
            shock = np.sqrt(shared) * common + np.sqrt(1 - shared) * own
            deviation = rho * deviation + sigma * np.sqrt(1 - rho**2) * shock
            walked = walked + steps * walk
            moved = (level * np.exp(deviation + walked)[..., None]).sum(axis=1)
            factors.append(moved / np.maximum(level.sum(axis=1), np.finfo(float).tiny))
        return np.array(factors)

    def simulated(self, fitted: Fit, model: Model, truth: State, rng: np.random.Generator) -> Model:
        """Draw new predator surveys, consumption and prey ages about `truth`.

        The errors have the sizes that `fitted` estimates, and the lasting ones are drawn afresh.
        """
        assert model.state_space is not None
        fleets = list(model.fleets)
        counted, ratios = self.log_abundance.copy(), self.sample_ratio.copy()
        biases = self.lasting @ rng.standard_normal(len(self.groups))
        biases -= np.multiply(self.scaled, fitted.value(SCALE))
        for g, at in enumerate(self.positions(model)):
            fleet, eaten, errors = fleets[at], truth.catches[at], np.zeros(len(model.years))
            if (seen := np.isfinite(counted[:, g])).any():
                extra = np.exp(fitted.value(f"log_sigma_predator_survey[{fleet.name}]"))
                errors[seen] = rng.normal(0, np.hypot(self.abundance_sd[seen, g], extra))
                counted[seen, g] = (truth.latent["log predators"][:, g] + errors)[seen]
            expected = np.where(
                fleet.observed > 0, eaten.total * np.exp(errors + biases[g]), np.nan
            )
            sd = np.hypot(np.nan_to_num(fleet.cv), np.exp(fitted.value("log_sigma_consumption")))
            if np.isfinite(ratios[:, g]).any():
                ratios[:, g] = rng.poisson(sd**-2) * sd**2
            else:
                expected *= rng.lognormal(0, sd)
            counts = rng.multinomial(np.ceil(fleet.sample_size).astype(int), eaten.proportions)
            fleets[at] = replace(fleet, observed=expected, composition=counts)
        drawn = replace(self, log_abundance=counted, sample_ratio=ratios)
        processes = tuple(drawn if one is self else one for one in model.state_space.processes)
        settings = replace(model.state_space, processes=processes)
        return replace(model, fleets=tuple(fleets), state_space=settings)


def _ever_known(values: Array) -> tuple[bool, ...]:
    return tuple(bool(np.isfinite(group).any()) for group in values.T)


def _x_log_x(values: Array) -> Array:
    return values * np.log(np.where(values > 0, values, 1.0))
