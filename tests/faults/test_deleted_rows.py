"""Deleting a group of rows gives an error or a warning, unless the manual says what it means.

To cover a new table or column, name it in GROUPS, and in SETTINGS if only they read it.
"""

import re
import zlib
from pathlib import Path

import numpy as np
import pytest

SEED = 1
GROUPS = {
    "catch": "year fleet catch_category",
    "catch_at_age": "year age fleet catch_category year+age",
    "biology": "year age year+age",
    "indices": "year age index year+age",
    "strata": "stratum",
    "tows": "year stratum",
    "survey_catch": "year species year+species stratum+species",
    "survey_lengths": "year year+species",
    "conversions": "species",
    "stomachs": "year predator year+predator year+season prey",
    "prey_lengths": "year season predator",
    "age_length": "year age season",
    "length_weight": "species",
    "other_predators": "year",
}
SETTINGS = {"survey_lengths": {"stocks": {"sprat": {"diet": {"method": "by_size"}}}}}
MANUAL = (Path(__file__).parents[2] / "docs/checks.md").read_text(encoding="utf-8")


def may_be_absent(table, column):
    section = MANUAL.split("## Rows that may be absent")[1].split("\n## ")[0]
    return re.search(rf"^\| `{table}` \| [^|]*`{re.escape(column)}`", section, re.MULTILINE)


def test_the_whole_dataset_has_no_problem(sea):
    for table in ("catch", "tows"):
        assert list(sea.problems(table, sea.tables[table])) == []


@pytest.mark.parametrize(
    ("table", "by"), [(table, by) for table, groups in GROUPS.items() for by in groups.split()]
)
def test_deleted_rows_are_noticed(sea, table, by):
    rows, columns = sea.tables[table], by.split("+")
    labelled = rows
    if table.startswith("survey_"):
        labelled = rows.merge(sea.tables["tows"], "left", "tow")
    # A series may begin in any year, so its first is no gap.
    later = labelled[labelled["year"] > labelled["year"].min()] if "year" in columns else labelled
    groups = later[columns].dropna().drop_duplicates()
    rng = np.random.default_rng([SEED, zlib.crc32(f"{table} {by}".encode())])
    group = groups.iloc[rng.integers(len(groups))]
    kept = rows[~(labelled[columns] == group).all(axis=1)]
    assert len(kept) < len(rows)
    assert may_be_absent(table, by) or any(sea.problems(table, kept, SETTINGS.get(table, {}))), (
        group.to_dict()
    )
