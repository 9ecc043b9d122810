"""The closed loop: assess, advise, fish, sample, and again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from preystock.advice.assessed import Assessed, last_catch
from preystock.advice.options import FixedCatch
from preystock.advice.projection import Year
from preystock.catch_at_age import Fit
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.strategies import PERFECT, Evaluation
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.strategies.assessor import Assessor
from preystock.strategies.rules import RuleFunction, advised
from preystock.strategies.sampling import Key, Sample, Sampler
from preystock.strategies.truth import Truth

_FAILURES = (ConvergenceError, ArithmeticError, np.linalg.LinAlgError)
# Loops run side by side, so that each length of the data needs its derivative graph only once.
_SIDE_BY_SIDE = 25


class Record(NamedTuple):
    """One simulated year. The last two are NaN in a year without an assessment.

    `ssb_error` is the assessed SSB of the last year with data over the true one, less 1.
    """

    ssb_t: float
    biomass_t: float
    catch_t: float
    advice_t: float
    consumption_t: float
    f: float
    m2: float
    limit_ssb_t: float
    threshold_f: float
    ssb_error: float
    failed: float


@dataclass(frozen=True, eq=False)
class Experiment:
    """A stock's `fits` by model, and what to try on them.

    `rules` puts a function of an `Assessed` in place of a strategy's rule, by the strategy's name.
    """

    fits: Mapping[str, Fit]
    settings: Evaluation
    policy: StockAdvice = field(default_factory=StockAdvice)
    basis: ReferenceBasis = field(default_factory=ReferenceBasis)
    seed: int = 1
    rules: Mapping[str, RuleFunction] = field(default_factory=dict)

    def __post_init__(self) -> None:
        needed = self.settings.fits_needed(tuple(self.fits))
        if absent := [name for name in needed if name not in self.fits]:
            raise InputError(f"The evaluation needs the {absent[0]} fit. Add it to `fits`.")
        if len({(self.fits[name].model.years, self.fits[name].model.ages) for name in needed}) > 1:
            raise InputError(f"The fits {', '.join(needed)} must have the same years and ages.")
        if unknown := sorted(set(self.rules) - set(self.settings.strategies)):
            raise InputError(f"`rules` names {unknown[0]!r}, which is not one of the strategies.")

    @property
    def years(self) -> range:
        """The simulated years."""
        first = self.fits[self.settings.fits_needed(tuple(self.fits))[0]].model.years[-1] + 1
        return range(first, first + self.settings.years)

    def run(self, replicates: Sequence[int]) -> Array:
        """Return values by replicate, operating model, strategy, year and field of `Record`."""
        settings = self.settings
        found = []
        for first in range(0, len(replicates), _SIDE_BY_SIDE):
            cases = product(replicates[first : first + _SIDE_BY_SIDE], settings.operating_models)
            truths = [self.truth(name, replicate) for replicate, name in cases]
            loops = [self._loop(truth, name) for truth in truths for name in settings.strategies]
            found.append(np.array(list(zip(*loops, strict=True))).swapaxes(0, 1))
        shape = (len(settings.operating_models), len(settings.strategies), settings.years)
        return np.concatenate(found).reshape(len(replicates), *shape, len(Record._fields))

    def truth(self, name: str, replicate: int) -> Truth:
        """Return one replicate of the operating model of this name."""
        operating = self.settings.operating_models[name]
        fit, shared = self.fits[operating.fit_name(tuple(self.fits))], (self.policy, self.basis)
        return Truth(fit, operating, self.settings, *shared, seed=self.seed, replicate=replicate)

    def _loop(self, truth: Truth, name: str) -> Iterator[Record]:
        settings, strategy = self.settings, self.settings.strategies[name]
        rule = self.rules.get(name) or strategy.rule.definition.option
        fit = self.fits[strategy.assessment] if strategy.assessment != PERFECT else None
        assessor = fit and Assessor(fit, self.policy, self.basis)
        sampler = fit and Sampler(truth, fit, settings)
        past: list[Year] = []
        samples: list[Mapping[Key, Sample]] = []
        advice: list[float] = []
        ssb, catch = [float(truth.state.ssb[-1])], last_catch(truth.fit)
        for year in range(settings.years):
            error = failed = np.nan
            if year % settings.interval == 0:
                known = max(year - settings.data_lag, 0) if assessor else year
                try:
                    with np.errstate(all="ignore"):
                        stock = (
                            assessor.assess(samples[:known], advice[known:], catch)
                            if assessor
                            else self._known(truth, past, ssb[-1], catch)
                        )
                        error = np.divide(stock.ssb_t, ssb[known]) - 1
                        catch, failed = advised(stock, rule, strategy), 0.0
                except _FAILURES:
                    catch, failed = settings.fallback_share * catch, 1.0
            advice.append(catch)
            past.append(truth.next_year(past, FixedCatch(catch * truth.implementation[year])))
            if sampler:
                samples.append(sampler.sample(past[-1]))
            totals = {name: float(value[0]) for name, value in past[-1].totals._asdict().items()}
            ssb.append(totals["ssb_t"])
            yield Record(
                **{name: totals[name] for name in Record._fields if name in totals},
                advice_t=catch,
                limit_ssb_t=truth.futures.limit_ssb[0],
                threshold_f=truth.futures.threshold_f[0],
                ssb_error=error,
                failed=failed,
            )

    def _known(self, truth: Truth, past: Sequence[Year], ssb_t: float, last_t: float) -> Assessed:
        """Perfect knowledge has no lag, and foresees the year's recruits and predators."""
        return Assessed(
            year=truth.fit.model.years[-1] + 1 + len(past),
            ssb_t=ssb_t,
            last_advice_t=last_t,
            conditions=truth.conditions(past),
            policy=self.policy,
            fit=None,
            catch_under=lambda option: float(truth.next_year(past, option).totals.catch_t[0]),
        )
