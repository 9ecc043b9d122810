import pytest

from preystock.checks import check_dataset

# A table, a text in it and its replacement; then the start of the only problem, and a part of it.
FAULTS = {
    "negative catch": (
        ("catch", "2002,20", "2002,-20"),
        ("error: catch.csv, row 3, column catch_t", "'-20', but it must be at least 0"),
    ),
    "unknown stratum": (
        ("tows", "2003,spring,10", "2003,spring,30"),
        ("error: tows.csv, row 4, column stratum", "'30', not in strata.csv"),
    ),
    "unknown tow": (
        ("survey_catch", "t2004", "t2005"),
        ("error: survey_catch.csv, row 5, column tow", "'t2005', not in tows.csv"),
    ),
    "stratum twice": (
        ("strata", "20,96", "010,96"),
        ("error: strata.csv, rows 2, 3", "more than one row has stratum 10"),
    ),
    "missing column, without faults in the tables that refer to it": (
        ("strata", "stratum,", "strata,"),
        ("error: strata.csv: it has no stratum column", "headed 'strata'?"),
    ),
    "gap in catch": (
        ("catch", "sprat,2002,20\nsprat,2003,20\n", ""),
        ("error: catch.csv: sprat has no rows for 2002–2003", "stocks.sprat.years"),
    ),
    "gap in catch at age": (
        ("catch_at_age", "sprat,2002,1,500\nsprat,2002,2,500\n", ""),
        ("warning: catch_at_age.csv: sprat has no rows for 2002", "total catch"),
    ),
    "gap in ages": (
        ("biology", "sprat,2003,2,0.02,0.015,1,0.4\n", ""),
        ("error: biology.csv: sprat has no row for age 2 in 2003", "every age"),
    ),
    "catch in kg": (
        ("catch", "2004,20", "2004,20000"),
        ("warning: catch.csv, row 5, column catch_t", "is 0.001 times this catch"),
    ),
    "weights in g": (
        ("biology", "0.02,0.015", "20,15"),
        ("warning: catch.csv, rows 2, 3, 4, 5", "is 1,000 times this catch"),
    ),
    "survey catch in g": (
        ("survey_catch", "3,6", "3,6000"),
        ("warning: survey_catch.csv", "typical fish weighs 2,000 kg"),
    ),
    "prey in mm": (
        ("prey_lengths", ",9,50", ",90,50"),
        ("warning: prey_lengths.csv", "longer than their predators"),
    ),
    "predator in kg": (
        ("stomachs", ",2000,", ",2,"),
        ("warning: stomachs.csv", "over half their predator's weight"),
    ),
    "configured predator never caught": (
        ("survey_catch", "sea_bass", "bass"),
        ("error: survey_catch.csv: no row has species 'sea_bass'", "consumption.predators"),
    ),
    "misspelt species in a catch": (
        ("survey_catch", "t2002,sea_bass", "t2002,sea_bas"),
        ("warning: survey_catch.csv, row 3, column species", "Did you mean 'sea_bass'?"),
    ),
    "unknown predator": (
        ("stomachs", "2002,spring,sea_bass", "2002,spring,sea_bas"),
        ("warning: stomachs.csv, row 3, column predator", "Did you mean 'sea_bass'?"),
    ),
    "prey never eaten": (
        ("stomachs", "SPRATTUS", "SPRATUS"),
        ("error: stomachs.csv: no row has prey 'SPRATTUS'", "Did you mean 'SPRATUS'?"),
    ),
    "no length-weight curve": (
        ("length_weight", "european_sprat", "herring"),
        ("error: length_weight.csv: no row has species 'european_sprat'", "stocks.sprat.diet"),
    ),
    "one stomach in two tows": (
        ("stomachs", "s2002", "s2001"),
        ("error: stomachs.csv, rows 2, 3, column stomach", "its own identifier"),
    ),
    "stomach in another year than its tow": (
        ("stomachs", "t2002,2002", "t2002,2003"),
        ("error: stomachs.csv, row 3, column year", "not the year of its tow"),
    ),
    "stomach without a tow": (
        ("stomachs", "t2002", "t9"),
        ("warning: stomachs.csv, row 3, column tow", "belong to no stratum"),
    ),
    "empty stomach with food": (
        ("stomachs", "2001,spring,sea_bass,2000,SPRATTUS", "2001,spring,sea_bass,2000,empty"),
        ("error: stomachs.csv, row 2, column prey_weight_g", "Make it 0"),
    ),
    "misspelt stock": (
        ("indices", "sprat,trawl,2001,1", "spart,trawl,2001,1"),
        ("warning: indices.csv, row 2, column stock", "Did you mean 'sprat'?"),
    ),
    "index without a month": (
        ("indices", ",0.3,4", ",0.3,"),
        ("error: Index trawl of sprat has no month", "model.indices"),
    ),
    "year without biology": (
        ("biology", "sprat,2003,", "sprat,1999,"),
        ("error: The biology table has no catch_weight_kg of sprat", "2003"),
    ),
    "no temperatures": (
        ("tows", ",10,8", ",10,"),
        ("error: tows, column bottom_temp_c", "evacuation rate"),
    ),
    "index with and without ages": (
        ("indices", "2001,1", "2001,"),
        ("error: indices.csv, row 2, column age", "with and without an age"),
    ),
}
# A misspelt name also leaves a gap, and a wrong unit shows against a second table.
WITH_CONSEQUENCES = [
    "survey catch in g",
    "misspelt species in a catch",
    "unknown predator",
    "misspelt stock",
]


def test_a_sound_dataset_has_no_problems(project):
    assert project.problems() == []


@pytest.mark.parametrize("fault", FAULTS)
def test_one_fault_gives_one_problem(project, fault):
    change, expected = FAULTS[fault]
    project.edit(*change)
    problem, *others = project.problems()
    assert bool(others) == (fault in WITH_CONSEQUENCES)
    assert problem.startswith(expected[0])
    assert expected[1] in problem


def test_a_stratum_can_be_left_out_in_any_spelling(project):
    project.edit("tows", "2003,spring,10", "2003,spring,30")
    project.configure(survey={"tow_area_km2": 0.04, "leave_out_strata": ["0030", "0077", "0080"]})
    config = project.root / "config.yaml"
    config.write_text(config.read_text().replace("'0077'", "0077"))
    assert project.problems()[:2] == [
        f"warning: strata.csv: it has no stratum '{code}', which survey.leave_out_strata lists."
        for code in (77, 80)
    ]


def test_survey_settings_are_compared_with_the_tables(project):
    project.configure(survey={"regions": ["North"]})
    region, area = project.problems()
    assert "no row has region 'North'" in region
    assert "Did you mean 'north'?" in region
    assert "set survey.tow_area_km2" in area


def test_only_the_tables_of_configured_methods_are_needed(project):
    (project.folder / "tows.csv").unlink()
    project.write("stomachs", "not a table")
    missing, unreadable = project.problems()
    assert missing.startswith("error: tows.csv: there is no such file, and survey needs")
    assert unreadable.startswith("error: stomachs.csv: it has no header row")

    stock = {"species": "european_sprat", "years": [2001, 2004], "ages": [1, 2]}
    project.configure(survey=None, consumption=None, stocks={"sprat": stock})
    assert project.problems() == []


def test_a_misnamed_file_is_pointed_out(project):
    (project.folder / "strata.csv").rename(project.folder / "strata.xls")
    project.write("conversion", "anything")
    required, optional = project.problems()
    assert "If strata.xls is meant" in required
    assert optional.startswith("warning: conversions.csv")
    assert "If conversion.csv is meant" in optional


def test_other_predators_need_a_consumption_or_its_parts(project):
    header = "stock,predator,year,biomass_t,consumption_t"
    project.write("other_predators", header, "sprat,seal,2001,,40", "sprat,seal,2002,900,")
    problem = project.problems()[0]
    assert problem.startswith("error: other_predators.csv, row 3: give either consumption_t")


def test_a_missing_folder_is_one_problem(tmp_path):
    (problem,) = check_dataset(tmp_path / "nowhere")
    assert "no such folder" in problem.message
