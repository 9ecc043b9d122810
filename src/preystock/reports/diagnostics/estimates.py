"""The opening section: the fit itself, and whether its search ended well."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from preystock.catch_at_age import Fit
from preystock.catch_at_age.cautions import fit_warnings, missed_catch
from preystock.catch_at_age.uncertainty import series_interval
from preystock.diagnostics.tables import YEARLY
from preystock.formats.fit_tables import parameter_table
from preystock.reports.diagnostics.section import Section, log_values, panels, quantities, some
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLUE
from preystock.words import describe_series

# An interval that reaches this multiple of the largest estimate would flatten the line.
_SQUASHED = 3


def fit_section(fit: Fit) -> Section:
    """Convergence, the estimated stock, and the objective by component."""
    verdict = (
        f"The search {'converged' if fit.converged else 'did not converge'}: the objective is "
        f"{fit.objective:,.2f} with {fit.parameters.estimated.sum()} parameters, and the largest "
        f"gradient {fit.max_gradient:.1g}."
    )
    if fit.random is not None:
        verdict += (
            f" The objective is the marginal likelihood's, over {fit.random.sum():,} random "
            f"effects; AIC is {fit.aic:,.1f}."
        )
    if fit.undetermined:
        verdict += f" The data do not determine {some(fit.undetermined)}."
    if fit.at_bound:
        verdict += f" On a bound: {some(fit.at_bound)}."
    components = Table(
        name="objective",
        caption="The objective by component.",
        data=pd.DataFrame(map(asdict, fit.components)),
        headers={"n": "n"},
        digits=5,
        folded=True,
    )
    return Section(
        "The fit",
        verdict,
        fit.converged and not fit.undetermined and not missed_catch(fit),
        "The check fails if the search did not end at a minimum, if the data leave a parameter "
        "undetermined, or if the fit misses the catch.",
        (_plot(fit), _process_table(fit), components),
        tuple(fit_warnings(fit)),
    )


def _process_table(fit: Fit) -> Table | None:
    table = pd.DataFrame(parameter_table(fit))
    table = table[table["parameter"].str.match("log_sigma_|t_rho_") & (table["status"] != "fixed")]
    if table.empty:
        return None
    is_sd = table["parameter"].str.startswith("log_")
    data = {"parameter": table["parameter"].str.partition("_")[2]}
    for column, reach in {"estimate": 0.0, "lower": -1.645, "upper": 1.645}.items():
        value = table["estimate"] + (reach * table["se"] if reach else 0)
        data[column] = np.exp(value).where(is_sd, np.tanh(value / 2))
    return Table(
        name="processes",
        caption="Standard deviations (sigma) and correlations (rho), with 90% intervals.",
        data=pd.DataFrame(data),
        digits=2,
    )


def _plot(fit: Fit) -> Plot:
    data = pd.DataFrame({column: getattr(fit.state, name) for column, name in YEARLY.items()})
    titles = quantities(data)
    data = data[list(titles)].assign(year=fit.model.years)[["year", *titles]]
    figure, axes = panels(len(titles))
    for panel, (column, title) in zip(axes, titles.items(), strict=True):
        values = data[column]
        panel.plot(data.year, values, color=BLUE)
        top = values.max()
        if fit.standard_errors is not None:
            lower, upper = series_interval(fit, YEARLY[column])
            panel.fill_between(data.year, lower, upper, color=BLUE, alpha=0.25, linewidth=0)
            data = data.assign(**{f"{column}_lower": lower, f"{column}_upper": upper})
            top = np.fmax.reduce(upper, initial=top)
        if top > _SQUASHED * values.max():
            panel.set_yscale("log", nonpositive="mask")
            panel.set_title(f"{title}, log scale")
            log_values(panel.yaxis, *panel.get_ylim())
        else:
            panel.set(title=title, ylim=(0, 1.05 * top))
    shading = "" if fit.standard_errors is None else ", with 95% intervals"
    return Plot(
        name="estimates",
        caption=f"The estimated stock{shading}. Mortality is the largest over ages.",
        data=data,
        figure=figure,
        alt=describe_series("SSB", data.year, data.ssb_t, "t"),
    )
