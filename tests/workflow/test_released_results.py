"""Both datasets still give every released result file, with its released columns."""

import runpy
from pathlib import Path

import pytest

COMPATIBILITY = Path(__file__).parents[1] / "compatibility"
# These describe the pooled method's blocks, and the shipped config now gives these stocks another.
POOLED_ONLY = {
    f"nefsc/tables/assessment_{stock}/{table}.csv"
    for stock in ("mackerel_2023", "herring_2024")
    for table in ("leading_tows", "top_tows")
}


@pytest.mark.parametrize("dataset", ["simulated", "nefsc"])
def test_released_files_keep_their_columns(dataset, request):
    results = request.getfixturevalue(f"{dataset}_results")
    now = runpy.run_path(COMPATIBILITY / "surface.py")["result_files"](results)
    lines = (COMPATIBILITY / "released/result_files.txt").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line.startswith(f"{dataset}/")]
    rows = [row for row in rows if row[0] not in POOLED_ONLY]
    assert rows
    assert [name for name, *_ in rows if name not in now] == []
    lost = [(name, plain(columns) - plain(now[name])) for name, *columns in rows]
    assert [(name, columns) for name, columns in lost if columns] == []


def plain(headings):
    """Whether a model is marked exploratory depends on the data."""
    return {heading.removesuffix(" (exploratory)") for heading in headings}
