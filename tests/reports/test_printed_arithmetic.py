"""What follows from the printed inputs of Overholtz et al. (1991) and EMAX chapter 13."""

import pytest

from preystock.config.load import load_config
from preystock.files import read_csv
from preystock.papers.emax2006 import arithmetic as emax
from preystock.papers.overholtz1991 import ledger_paper as overholtz
from preystock.papers.printed import Printed
from preystock.pelagic_biomass import consumption_ratio, gamma_prior
from preystock.reports.ledger import verdict
from preystock.resources import packaged
from preystock.words import in_words


def published(paper):
    return read_csv(packaged("data", "published", f"{paper}.csv"), text=["published"])


def misses(paper, module):
    table = published(paper)
    text = table.set_index(["item", "quantity"]).published
    found = {}
    for key, ours in module.paper_entries(Printed(table)).items():
        if ours.basis == "paper" and verdict(text[key], ours.value) != "matches":
            assert ours.note, key
            found[key] = ours.value, float(text[key])
    return found


def test_overholtz_matches_but_for_two_misprints_and_rounding():
    found = misses("overholtz1991", overholtz)
    assert found.pop(("Table 2", "total, age 2, 1973"))[0] == pytest.approx(512.3)
    assert found.pop(("Figure 4", "peak M2, age 1"))[0] == pytest.approx(0.79, abs=0.005)
    assert {quantity for _, quantity in found} == {"Z, age 1, 1976", "Z, age 1, 1978", "P, age 2"}
    assert all(ours == pytest.approx(theirs, rel=0.025) for ours, theirs in found.values())


def test_emax_matches_but_for_the_last_digits_of_table_13_4():
    found = misses("emax2006", emax)
    assert {item for item, _ in found} == {"Table 13.4"}
    assert all(x == pytest.approx(theirs, rel=2e-6, abs=1e-6) for x, theirs in found.values())


def test_the_default_settings_are_the_chapters():
    settings, printed = (
        load_config(packaged("config.yaml")).pelagic_biomass,
        Printed(published("emax2006")),
    )
    for name, part in settings.components.items():
        rate = gamma_prior(part.catchability, settings.prior).rate_of_u
        assert rate == pytest.approx(
            printed("Table 13.3", f"rate of u, {in_words(name)}"), abs=5e-5
        )
    for name, fish in settings.consumers.items():
        assert consumption_ratio(fish) == pytest.approx(
            printed("Table 13.5", f"C:B, {in_words(name)}")
        )


def test_the_default_settings_are_table_4():
    settings, printed = (
        load_config(packaged("config.yaml")).compensation,
        Printed(published("overholtz1991")),
    )
    mechanisms = settings.mechanisms
    for process, lines in (("growth", mechanisms.growth), ("maturity", mechanisms.maturity)):
        for age, line in lines.items():
            row = f"{'weight' if age == 1 else process}, age {age}"
            assert [line.intercept, line.slope] == [printed("Table 4", f"{row}, {x}") for x in "ab"]
    curves = {f"predation, age {age}": curve for age, curve in mechanisms.predation.items()}
    for row, curve in (curves | {"recruitment, age 1": settings.recruitment.curve}).items():
        assert [curve.a, curve.b, curve.k] == [printed("Table 4", f"{row}, {x}") for x in "abK"]
