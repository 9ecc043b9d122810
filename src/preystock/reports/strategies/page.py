"""The sections after the answer."""

import pandas as pd

from preystock.config.models import PREDATOR_MODELS
from preystock.config.strategies import PERFECT, OperatingModel, Strategy
from preystock.reports.exhibits import Table
from preystock.reports.strategies import figures
from preystock.reports.strategies.answer import with_error
from preystock.reports.strategies.results import RULES, Results
from preystock.words import in_words, percent

_COLUMNS = {
    "yield_t": ("Catch (t a year)", 1),
    "yield_variability": ("Its yearly change (%)", 100),
    "risk_below_limit": ("Years below the limit (%)", 100),
    "predator_food_t": ("Eaten by predators (t a year)", 1),
    "assessment_bias": ("Bias of SSB (%)", 100),
    "failure_rate": ("Failed fits (%)", 100),
}


def show_trade_offs(results: Results) -> None:
    """The main metrics of every strategy."""
    rows = [
        {"operating_model": truth, "strategy": strategy}
        | {
            metric: with_error(results.of(truth, strategy, metric), scale)
            for metric, (_, scale) in _COLUMNS.items()
        }
        for truth in results.truths
        for strategy in results.strategies
    ]
    caption = "Means over years and replicates, ± one Monte Carlo standard error."
    headers = {metric: header for metric, (header, _) in _COLUMNS.items()}
    data = pd.DataFrame(rows)
    results.report.show(
        *(figures.trade_off_plot(results, *group) for group in figures.groups(results)),
        Table(name="performance", caption=caption, data=data, headers=headers, rules=RULES),
    )


def show_trajectories(results: Results) -> None:
    """All replicates, and then one."""
    for plot in (figures.trajectory_plot, figures.example_plot):
        results.report.show(*(plot(results, *group) for group in figures.groups(results)))


def show_design(results: Results) -> None:
    """What was simulated."""
    settings, report = results.settings, results.report
    every = "every year" if settings.interval == 1 else f"every {settings.interval} years"
    lag = settings.data_lag + 1
    report.text(
        f"Each operating model ran for {settings.years} years after {results.stock.years[1]}, "
        f"{settings.replicates} times. The assessment was refitted {every}, to the real data and "
        f"the simulated data up to {lag} year{'s' * (lag > 1)} before the advised catch. The catch "
        f"taken had a CV of {settings.implementation_cv:g} about the advice. After a failed "
        f"assessment, {percent(settings.fallback_share)} of the last advice held."
    )
    report.heading("Operating models", 3)
    models = results.stock.fitted_models
    report.bullets(
        f"{name}: {_truth(one, models)}." for name, one in settings.operating_models.items()
    )
    report.heading("Strategies", 3)
    report.bullets(f"{name}: {_strategy(one)}." for name, one in settings.strategies.items())


def _truth(truth: OperatingModel, models: tuple[str, ...]) -> str:
    parts = [f"the {in_words(truth.fit_name(models))} fit"]
    if truth.fit_name(models) in PREDATOR_MODELS:
        future = truth.predators if isinstance(truth.predators, str) else "as given for each year"
        rate = f" by {100 * truth.predator_change:g}% a year" * (future in ("rising", "falling"))
        kind = {"linear": "linear", "type_2": "type II", "type_3": "type III"}[truth.response]
        parts += [f"predators {future}{rate}", f"a {kind} response"]
    if truth.recruitment:
        parts.append(
            f"recruitment {'on its curve' if truth.recruitment == 'curve' else 'resampled'}"
        )
    if span := truth.recruitment_years:
        parts.append(f"year classes like those of {span[0]}–{span[1]}")
    parts += ["no error in the parameters"] * (not truth.parameter_error)
    return ", ".join(parts + ["no yearly variation"] * (not truth.process_error))


def _strategy(strategy: Strategy) -> str:
    model = in_words(strategy.assessment)
    parts = ["perfect knowledge" if model == PERFECT else f"the {model} model"]
    parts.append(strategy.rule.definition.describe())
    for way, most in (("rising", strategy.max_increase), ("falling", strategy.max_decrease)):
        if most is not None:
            parts.append(f"advice {way} by at most {percent(most)}")
    return ", ".join(parts)
