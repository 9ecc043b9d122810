"""The fits with and without predators, their diagnostics and their retrospectives."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib import colormaps

from preystock.config.diagnostics import TABLES
from preystock.config.models import PREDATION, STATE_SPACE_PREDATION
from preystock.diagnostics.checks.base import RESULTS
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.model_comparison import show_comparison
from preystock.reports.diagnostics.data_fit import totals_plot
from preystock.reports.diagnostics.section import Tables, judged, panel_title, panels, succeeded
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock import reference_point_table, selectivity_plot, sensitivity_table
from preystock.reports.style import BLACK, SEQUENTIAL
from preystock.words import in_words, label, number

_WAYS = {"fixed": "Predation", "reestimated": "Predation, re-estimated"}


def show_fits(case: Case) -> None:
    """Set the fits side by side."""
    if case.eaten:
        case.report.text(
            "The predation model lowers natural mortality to its residual value and adds the "
            "predators as a fleet. The two are fitted to different data, so their objectives "
            "cannot be compared."
        )
    case.report.show(
        _fits_table(case),
        selectivity_plot(case.stock, "selectivity"),
        reference_point_table(case.stock, "reference_points"),
    )
    if any(case.settings.sensitivity.values()):
        case.report.show(sensitivity_table(case.stock, "sensitivity"))


def _fits_table(case: Case) -> Table:
    columns = {}
    for model, fit in case.stock.fits.items():
        last = case.stock.trajectory(model).iloc[-1]
        low, high = np.min(fit.state.natural_mortality), np.max(fit.state.natural_mortality)
        columns[label(model)] = {
            "Natural mortality, without M2": "–".join(
                dict.fromkeys(map("{:.3g}".format, (low, high)))
            ),
            "Mean M2": number(fit.state.m2.mean(), 2),
            "Mean SSB (t)": number(fit.state.ssb.mean()),
            "Mean recruits (millions)": number(fit.state.recruits.mean() / 1e3),
            f"SSB in {last.name} (t)": f"{last.ssb_t:,.0f}",
            "Its standard error (t)": number(last.ssb_se_t),
            "Parameters estimated": str(fit.parameters.estimated.sum()),
            "Of those, on a bound": str(len(fit.at_bound)),
            "Largest gradient": f"{fit.max_gradient:.0e}",
        }
    return Table(
        name="fits",
        caption=f"The catch-at-age fits of {case.stock.label}.",
        data=pd.DataFrame(columns).rename_axis("quantity").reset_index(),
        rules=case.stock.rules,
    )


def show_diagnostics(case: Case) -> None:
    """Give each check's verdict, the fit to the totals, and the retrospectives."""
    report, trust = case.report, case.assessment.trust()
    report.show(
        Table(
            name="trust",
            caption=f"Every check behind the trust in the {in_words(trust.model)} model.",
            data=trust.table[["check", "result", "finding"]],
            headers={"check": "Evidence"},
            rules=("trust",),
        )
    )
    if not case.diagnosed:
        report.warn("No diagnostics were run. Add a diagnostics section to the config.")
        show_comparison(case)
        return
    sections = {
        model: [judged(name, _tables(case, model, name)) for name in ("residuals", "retrospective")]
        for model in case.stock.fits
    }
    verdicts = pd.DataFrame(
        {"check": s.title, "model": label(m), "result": RESULTS[s.passed], "finding": s.verdict}
        for m, own in sections.items()
        for s in own
    )
    rules = ("diagnose_residuals", "diagnose_retrospective")
    report.text(*dict.fromkeys(section.method for own in sections.values() for section in own))
    report.show(
        Table(name="checks", caption="Two checks on every model.", data=verdicts, rules=rules)
    )
    report.warn(*(w for own in sections.values() for section in own for w in section.warnings))
    totals = totals_plot(_tables(case, case.lead, "residuals")["residuals"])
    caption = f"{label(case.lead)} model. {totals.caption}"
    report.show(replace(totals, caption=caption, rules=("diagnose_residuals",)))
    runs = dict(_retrospectives(case))
    report.heading("Retrospective", 3)
    if case.sampled:
        report.text(
            "An ordinary peel of the predation model still sees later stomachs, through pooled "
            "diets, prey ages and the hindcast. A re-estimated peel has only the tows and "
            "stomachs of its own years, as the assessment of that year would have had."
        )
    report.show(_retrospective_plot(case, runs), _rho_table(case) if case.sampled else None)
    show_comparison(case)


def _tables(case: Case, model: str, check: str) -> Tables:
    return {name: case.assessment.rows(name, model) for name in TABLES[check]}


def _retrospectives(case: Case) -> Iterator[tuple[str, pd.DataFrame]]:
    runs = succeeded(case.stock.table("diagnostics", "retrospective"))
    for model in case.stock.fits:
        if model == PREDATION and case.sampled:
            own = case.stock.table("consumption_retrospective")
            for way, title in _WAYS.items():
                yield title, own[own["consumption"] == way]
        elif model == STATE_SPACE_PREDATION and case.sampled:
            own = succeeded(case.stock.table("model_comparison_peels"))
            yield f"{label(model)}, re-estimated", own[own["model"] == model]
        else:
            yield label(model), runs[runs["model"] == model]


def _retrospective_plot(case: Case, runs: dict[str, pd.DataFrame]) -> Plot:
    figure, axes = panels(len(runs), height=2.0)
    deepest = max(1, *(int(rows["peel"].max()) for rows in runs.values()))
    first = case.settings.years[1] - deepest - 10
    shown = {t: r.loc[r["year"] >= first, ["peel", "year", "ssb_t"]] for t, r in runs.items()}
    sentences = []
    for panel, (title, rows) in zip(axes, shown.items(), strict=True):
        ends = []
        for peel, own in rows.groupby("peel"):
            ssb = own.set_index("year")["ssb_t"] / 1e3
            colour = colormaps[SEQUENTIAL](0.85 * peel / deepest) if peel else BLACK
            panel.plot(ssb, color=colour, lw=1 if peel else 1.8, marker="o", markevery=[-1], ms=3)
            ends.append(f"{number(ssb.iloc[-1])} in {ssb.index[-1]}")
        panel.set(title=panel_title(title, min(len(runs), 3)), ylim=(0, None))
        panel.locator_params(axis="x", nbins=4, integer=True, steps=[1, 2, 5, 10])
        sentences.append(f"{title}: the fit and its peels end at {', '.join(ends)}.")
    figure.supylabel("SSB (thousand t)")
    return Plot(
        name="retrospective",
        caption="SSB of each fit (thick black) and of its peels, each ending at a dot.",
        figure=figure,
        alt=f"SSB in thousand t. {' '.join(sentences)}",
        data=pd.concat(shown, names=["fit"]).reset_index(level="fit"),
        rules=("diagnose_retrospective", *["consumption_retrospective"] * case.sampled),
    )


def _rho_table(case: Case) -> Table:
    rho = case.stock.table("consumption_retrospective_rho")
    wide = rho.pivot_table(
        "rho", ["consumption", "peels", "failed"], "quantity", sort=False
    ).reset_index()
    return Table(
        name="consumption_retrospective",
        caption="Mohn's rho of the predation model, with consumption fixed and re-estimated.",
        data=wide.replace({"consumption": {"reestimated": "re-estimated"}}),
        headers={"ssb_t": "SSB", "consumption_t": "Fitted consumption"},
        digits=2,
        rules=("consumption_retrospective",),
    )
