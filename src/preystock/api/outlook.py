"""Status and projections of one fit, as findings."""

from collections.abc import Sequence

from preystock.advice import Outlook
from preystock.api.findings import Findings
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, legend_above, new_figure, plot_label
from preystock.words import chance

_COLUMNS = ["option", "catch_t", "p_overfishing", "final_ssb_t", "p_below_limit"]
_PANELS = {"ssb_t": "SSB (thousand t)", "catch_t": "Catch (thousand t)"}


def outlook_findings(
    outlook: Outlook, first_words: Sequence[str], warnings: Sequence[str], *, simulated: bool
) -> Findings:
    """Show the first predator scenario, after the `first_words`; the tables hold them all."""
    status, decisions = outlook.status.iloc[0], outlook.decisions
    first = decisions[decisions["predators"] == decisions["predators"].iloc[0]]
    summary = status["undefined"] or (
        f"In {status['year']}, SSB is {status['ssb_ratio']:.2f} times its limit (chance of being "
        f"below it: {chance(status['p_below_limit'])}), and F is {status['f_ratio']:.2f} times "
        f"its threshold (chance of overfishing: {chance(status['p_overfishing'])})."
    )
    caption = f"Catch in {first['first_year'].iloc[0]}, and SSB in {first['last_year'].iloc[0]}."
    return Findings(
        summary=" ".join([*first_words, summary]),
        tables={
            "status": outlook.status,
            "decision_table": decisions,
            "projections": outlook.projections,
        },
        result=outlook,
        warnings=warnings,
        exhibits=[Table(name="decisions", caption=caption, data=first[_COLUMNS]), _plot(outlook)],
        simulated=simulated,
    )


def _plot(outlook: Outlook) -> Plot:
    table = outlook.projections
    table = table[table["predators"] == table["predators"].iloc[0]]
    figure, axes = new_figure(1, len(_PANELS))
    for panel, (quantity, title) in zip(axes, _PANELS.items(), strict=True):
        for option, rows in table[table["quantity"] == quantity].groupby("option", sort=False):
            panel.plot(rows["year"], rows["median"] / 1e3, marker="o", label=plot_label(option))
        panel.set_title(title)
        panel.locator_params(axis="x", nbins=5, integer=True)
    limit = outlook.status["limit_ssb_t"].iloc[0] / 1e3
    axes[0].axhline(limit, color=BLACK, lw=0.7, ls="--", label="SSB limit")
    for panel in axes:
        panel.set_ylim(bottom=0)
    legend_above(figure, columns=3)
    caption = "The median SSB and catch under each option."
    return Plot(name="projections", caption=caption, alt=caption, data=table, figure=figure)
