"""Settings that the rest of the config leaves with nothing to act on."""

from collections.abc import Iterable, Iterator

from pydantic import BaseModel

from preystock.config.advice import StockAdvice
from preystock.config.base import Span
from preystock.config.catch_at_age import CatchAtAge, Observations, ReferenceBasis, Selection
from preystock.config.root import Config
from preystock.config.stocks import Stock

Idle = tuple[str, str]
"""A dotted key, and why it has no effect."""

_OF_A_FULL_DIAGNOSIS = ("jitter_runs", "jitter_spread", "profile_points", "self_test_runs")


def changed(section: BaseModel, keys: Iterable[str] | None = None) -> Iterator[str]:
    """The dotted keys, all or some, whose values are not the defaults."""
    for key in type(section).model_fields if keys is None else keys:
        value = getattr(section, key)
        default = type(section).model_fields[key].get_default(call_default_factory=True)
        yield from _differences(key, value, default)


def _differences(key: str, value: object, default: object) -> Iterator[str]:
    if isinstance(value, BaseModel) and isinstance(default, BaseModel):
        for name, part in value:
            yield from _differences(f"{key}.{name}", part, getattr(default, name))
    elif value != default:
        yield key


def _idle(at: str, section: BaseModel, keys: Iterable[str] | None, why: str) -> Iterator[Idle]:
    for key in changed(section, keys):
        yield f"{at}.{key}".lstrip("."), f"it has no effect, as {why}."


def idle_in_config(config: Config) -> Iterator[str]:
    """Sentences on the sections that all stocks share."""
    found: list[Idle] = []
    if config.diagnostics and not config.diagnostics.stocks:
        why = "`diagnostics.stocks` names no stock"
        compared = any(len(stock.fitted_models) > 1 for stock in config.stocks.values())
        keys = [*_OF_A_FULL_DIAGNOSIS, *["hindcast_years"] * (not compared)]
        found += _idle("diagnostics", config.diagnostics, keys, why)
    if not any(stock.eaten for stock in config.stocks.values()):
        why = "no stock is eaten"
        found += _idle("bootstrap", config.bootstrap, None, why) if config.bootstrap else ()
        found += _idle("advice", config.advice, ["predators"], why) if config.advice else ()
    diets = [stock.diet for stock in config.stocks.values() if stock.diet]
    if config.consumption and not any(diet.needs_lengths for diet in diets):
        why = "no stock's `diet.method` is `by_size`"
        found += _idle("consumption", config.consumption, ["by_size"], why)
    if config.msvpa and config.msvpa.season_days:
        found += _idle("msvpa", config.msvpa, ["spring_days"], "the seasons have their own days")
    if config.msvpa and config.msvpa.iteration.rule == "noaa":
        keys = ["tolerance", "damping"]
        found += _idle("msvpa.iteration", config.msvpa.iteration, keys, "the rule is `noaa`")
    for name, settings in config.delay_difference.items():
        if not config.stocks[name].eaten:
            at = f"delay_difference.{name}"
            found += _idle(at, settings, ["residual_mortality"], f"{name} is not eaten")
    return (f"{key}: {why}" for key, why in found)


def idle_in_stock(stock: Stock, config: Config) -> Iterator[Idle]:
    """Keys are relative to the stock."""
    if stock.asap_file:
        for key, why in _idle("model", stock.model, None, "the `asap_file` sets the model"):
            if key != "model.recruitment.lag":
                yield key, why
    else:
        yield from _in_model(stock.model)
        if stock.state_space and stock.state_space.conventions:
            yield "state_space.conventions", "it has no effect, as the stock has no `asap_file`."
    if stock.eaten:
        yield from _in_series("predation", stock.predation)
    else:
        why = "the stock is not eaten"
        yield from _idle("", stock, ["predation"], why)
        for name in stock.asked_models:
            if name not in stock.fitted_models:
                yield "models", f"{name} is not fitted without `diet` or `consumption_series`."
        yield from _idle("surplus", stock.surplus, ["m2"], why)
        yield from _idle("advice", stock.advice, ["predators_in_baseline", "predator_levels"], why)
    yield from _in_diet(stock)
    yield from _in_advice(stock, config)
    yield from beyond_the_years(stock.advice, stock.reference_points, stock.years)


def _in_model(model: CatchAtAge) -> Iterator[Idle]:
    if model.objective != "asap1":
        yield from _idle("model", model, ["f_penalty"], "only `objective: asap1` has that penalty")
    yield from _in_series("model.fishery", model.fishery)
    for name, fleet in model.fleets.items():
        own = {f"model.fleets.{name}.{key}" for key in changed(fleet)}
        idle = _in_series(f"model.fleets.{name}", model.fleet(name))
        yield from ((key, why) for key, why in idle if key in own)
    for name, index in (model.indices or {}).items():
        if index is not None:
            yield from _in_series(f"model.indices.{name}", index)


def _in_series(at: str, series: Observations) -> Iterator[Idle]:
    if series.weight:
        keys = [key for key in ("cv", "estimate_cv") if getattr(series, key, None)]
        yield from _idle(at, series, keys, "`weight` takes the place of any CV")
    curve: Selection | None = getattr(series, "selectivity", None)
    if curve is None:
        return
    at = f"{at}.selectivity"
    if curve.shape != "by_age":
        keys = ["full_age", "flat_from", "dome_cv"]
        yield from _idle(at, curve, keys, f"the shape is `{curve.shape}`, not `by_age`")
    elif curve.full_age is not None and curve.full_age == curve.flat_from:
        yield from _idle(at, curve, ["dome_cv"], "no age above `full_age` is estimated")


def _in_diet(stock: Stock) -> Iterator[Idle]:
    if stock.diet is None:
        return
    if stock.diet.method == "by_size":
        yield from _idle("diet", stock.diet, ["compare_methods"], "`by_size` is always compared")
    if stock.ages[0] == 0:
        yield from _idle("diet", stock.diet, ["young_prey"], "no prey is below the first age, 0")
    if stock.diet.years[0] <= stock.years[0]:
        yield from _idle("diet", stock.diet, ["hindcast"], "no model year precedes the stomachs")


def _in_advice(stock: Stock, config: Config) -> Iterator[Idle]:
    if config.advice is None:
        return _idle("advice", stock.advice, None, "the config has no `advice` section")
    return idle_in_policy(stock.advice)


def idle_in_policy(advice: StockAdvice) -> Iterator[Idle]:
    """Keys of a stock's `advice` that another takes the place of."""
    if advice.threshold_f:
        keys = ["threshold_spr", "predators_in_baseline"]
        yield from _idle("advice", advice, keys, "`threshold_f` takes its place")
    if advice.limit_ssb_t:
        yield from _idle("advice", advice, ["limit_share"], "`limit_ssb_t` takes its place")


def beyond_the_years(policy: StockAdvice, basis: ReferenceBasis, years: Span) -> Iterator[Idle]:
    """Keys that ask for years which the model lacks."""
    first, last = years
    spans = {
        "reference_points.recruitment_years": basis.recruitment_years,
        "advice.recruitment_years": policy.recruitment_years,
    }
    for key, span in spans.items():
        if span and (span[0] < first or span[1] > last):
            yield (
                key,
                f"it reaches beyond the model's years, so only those in {first}–{last} count.",
            )
    count = last - first + 1
    for key in changed(basis, ["recent_years"]):
        if basis.recent_years > count:
            yield f"reference_points.{key}", f"the model has only {count} years, so all are used."
