"""The findings in words, and the paper's claims tested against them."""

from collections.abc import Iterator

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.moustahfid2009.claims import claims_table as claims_table
from preystock.papers.moustahfid2009.inputs import eaten_by_predator
from preystock.reports.stock import StockResults
from preystock.reports.stock.scale import sensitivity_range, unseen_spawners
from preystock.spans import spans
from preystock.words import in_words, listed, number, percent, thousand_tonnes


def findings(stock: StockResults) -> Iterator[str]:
    """Yield the main results."""
    conventional, predation = (stock.trajectory(model) for model in stock.fits)
    fleet = stock.table("predator_fleet").set_index("year")
    seen = fleet[fleet["source"] == "stomachs"]
    eaten = eaten_by_predator(stock)
    leading = (f"{in_words(name)} {percent(t / eaten.sum())}" for name, t in eaten[:3].items())
    yield (
        f"In {seen.index[0]}–{seen.index[-1]} predators ate "
        f"{thousand_tonnes(seen['all_ages_t'].mean())} of mackerel a year ({listed(leading)}), and "
        "the fishery took "
        f"{thousand_tonnes(conventional['catch_t'][seen.index].mean())}. The model sees "
        f"{percent(seen['consumption_t'].sum() / seen['all_ages_t'].sum())} of what was eaten; the "
        "rest is younger than its first age."
    )
    m2 = predation["m2"][seen.index]
    yield (
        f"In those years, predation mortality at its peak age averaged {number(m2.mean(), 2)}, "
        f"from {number(m2.min(), 2)} in {m2.idxmin()} to {number(m2.max(), 2)} in {m2.idxmax()}."
    )
    ratio = predation["ssb_t"] / conventional["ssb_t"]
    last = [trajectory.iloc[-1] for trajectory in (conventional, predation)]
    ends = [
        f"{thousand_tonnes(row.ssb_t)} (CV {percent(row.ssb_se_t / row.ssb_t)})" for row in last
    ]
    yield (
        f"Spawning biomass in {ratio.index[-1]} is {ends[0]} without predators and {ends[1]} with "
        f"them. Over the years the ratio runs from {ratio.min():.2f} to {ratio.max():.2f}, with a "
        f"median of {ratio.median():.2f}."
    )
    yield _yields(stock)
    if (ssb := stock.true("ssb_t")) is not None:
        errors = [
            percent((t["ssb_t"] / ssb).median() - 1, signed=True) for t in (predation, conventional)
        ]
        m2_error = (predation["m2"] / stock.true("m2")).median() - 1
        yield (
            f"Against the truth, the median error in SSB is {errors[0]} with predators "
            f"and {errors[1]} without, and in M2 it is {percent(m2_error, signed=True)}."
        )


def _yields(stock: StockResults) -> str:
    msy = stock.points(CONVENTIONAL).loc["msy"]
    total = stock.points(PREDATION).loc["total_msy"]
    first = f"undefined. {msy.undefined}" if msy.undefined else f"{thousand_tonnes(msy.yield_t)}."
    second = (
        f"undefined. {total.undefined}"
        if total.undefined
        else f"{thousand_tonnes(total.removals_t)}: {thousand_tonnes(total.yield_t)} for the "
        f"fishery and {thousand_tonnes(total.consumption_t)} for predators."
    )
    return f"Without predators, MSY is {first} With them, total MSY is {second}"


def limits(stock: StockResults) -> Iterator[str]:
    """Yield what the data do not determine, and what the fits warn of."""
    variants = stock.table("sensitivity")
    msy = variants["msy_t"].dropna()
    is_wide, ssb_range = sensitivity_range(stock)
    spread = "never exists"
    if len(msy):
        spread = f"runs from {thousand_tonnes(msy.min())} to {thousand_tonnes(msy.max())}"
    lacking = f", and is undefined in {len(variants) - len(msy)}" * (0 < len(msy) < len(variants))
    verdict = "do not determine" if is_wide else "constrain"
    yield f"The data {verdict} the stock's size. {ssb_range} MSY {spread}{lacking}."
    yield unseen_spawners(stock, PREDATION)
    model = stock.fits[CONVENTIONAL].model
    aged = model.proportions(model.fleets[0], None).sum(axis=1)
    if unaged := [year for year, share in zip(model.years, aged, strict=True) if not share]:
        yield (
            f"The catch has no ages in {spans(unaged)}. Estimates for those years lean on the "
            "penalties, and missing weights and maturity are means of the nearest years."
        )
    eaten = eaten_by_predator(stock)
    if unknown := [in_words(name) for name in eaten.index[eaten.isna()]]:
        yield f"There are no stomachs of {listed(unknown)}, so what it eats is left out."
    for name, fit in stock.fits.items():
        yield from (f"The {name} fit: {warning}" for warning in fit.warnings)
