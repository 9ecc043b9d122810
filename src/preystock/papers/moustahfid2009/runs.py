"""The labelled runs side by side, and what each takes for granted."""

from collections.abc import Iterator

import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE_MODELS
from preystock.papers.moustahfid2009.study import Study
from preystock.papers.stock_runs import MODELS, Run
from preystock.reports.exhibits import Table
from preystock.reports.stock import StockResults
from preystock.reports.stock.scale import unseen_spawners
from preystock.words import label, number

_YEARS = (1972, 1976, 2004)
_WITH_RANDOM_EFFECTS = dict(zip(MODELS, STATE_SPACE_MODELS, strict=True))
_POINTS = {CONVENTIONAL: "msy", PREDATION: "total_msy"}


def runs_table(study: Study) -> Table:
    """SSB and MSY of each run and model, under the published values."""
    printed = study.printed
    paper = {
        CONVENTIONAL: ([study.assessed_ssb.get(y) for y in _YEARS], printed("Table 2", "MSY")),
        PREDATION: (
            [printed("Figure 9", f"SSB in {year}") for year in _YEARS],
            printed("Table 2", "total MSY"),
        ),
    }
    fitted: dict[str, StockResults] = {**study.runs, "best_practice": study.stock}
    rows = []
    for model in MODELS:
        rows.append((label(model), "The paper", *paper[model][0], paper[model][1]))
        for name, stock in fitted.items():
            ssb = stock.trajectory(model)["ssb_t"].reindex(_YEARS)
            rows.append(
                (
                    label(model),
                    label(name),
                    *ssb,
                    stock.points(model).at[_POINTS[model], "removals_t"],
                )
            )
        if (newer := study.state_space) and _WITH_RANDOM_EFFECTS[model] in newer.fits:
            ssb = newer.trajectory(_WITH_RANDOM_EFFECTS[model])["ssb_t"].reindex(_YEARS)
            rows.append((label(model), "Best practice, state-space", *ssb, None))
    amounts = [*(f"ssb_{year}_kt" for year in _YEARS), "msy_kt"]
    data = pd.DataFrame(rows, columns=["model", "run", *amounts])
    data[amounts] = data[amounts].astype(float) / 1e3
    given = "".join(
        f" In the conditioned run: {run.declaration}" for run in study.runs.values() if run.given
    )
    return Table(
        name="runs",
        caption="The runs beside the paper. Its conventional SSB is not printed, and is here that "
        "of the 2005 assessment, which it mimics. With predators, MSY includes what they eat; a "
        f"dash is an MSY that does not exist.{given}",
        data=data,
        rules=(*(f"fit_{name}" for name in study.runs), *study.stock.rules),
    )


def inputs_taken(run: Run) -> Iterator[str]:
    """The published numbers that a conditioned run is given, with their sources."""
    for model, given in run.given or ():
        year = run.fits[model].model.years[-1]
        subject = f"Input: the {model} model's SSB in {year}"
        yield f"{subject} is {given.ssb_t:,.0f} t, from {given.source}."


def warnings(run: Run) -> Iterator[str]:
    """What a run's fits warn of."""
    for model, fit in run.fits.items():
        yield from (f"The {model} fit: {warning}" for warning in fit.warnings)
    for model, point in _POINTS.items():
        target, largest = run.points(model).at[point, "ssb_t"], run.fits[model].state.ssb.max()
        if target > largest:
            yield (
                f"The {model} fit's MSY is an extrapolation: it needs "
                f"{number(target / largest, 2)} times the largest SSB estimated."
            )
    yield unseen_spawners(run, PREDATION)
