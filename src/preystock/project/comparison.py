"""What changed between two results folders."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from preystock.errors import InputError
from preystock.files import read_csv
from preystock.project.differences import ABSENT, changed_settings
from preystock.project.provenance import FILE_NAME, Provenance, checksum, read_provenance

SERIES = ("ssb_t", "recruits", "f", "m2")
# Where a table has them, these columns divide it into results, and those name its rows.
_RESULT_KEYS = ("stock", "model")
_ROW_KEYS = ("year", "point", "curve", "predators", "option")
_ADVISED = (
    *("year", "ssb_ratio", "f_ratio", "limit_ssb_t", "threshold_f", "exploratory"),
    *("catch_t", "p_overfishing", "p_below_limit", "consumption_t"),
)
_SAME_WITHIN = 1e-6
_TRAJECTORIES, _REFERENCE_POINTS = "**/trajectory.csv", "**/reference_points.csv"
_EXHIBITS = ("figures/", "tables/", "reproduce/")
_ADVICE = ("*/advice/status.csv", "*/advice/decision_table.csv")


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each table has a column `a` for the first run and `b` for the second.

    `series` holds the trajectories of both; the others hold only what changed. `unrecorded` names
    the folders without provenance, with which inputs, settings and software cannot be compared.
    `stale` names, for each folder, the results that its provenance does not describe.
    """

    folders: tuple[Path, Path]
    simulated: bool
    unrecorded: tuple[Path, ...]
    inputs: pd.DataFrame
    settings: pd.DataFrame
    software: pd.DataFrame
    series: pd.DataFrame
    trajectories: pd.DataFrame
    reference_points: pd.DataFrame
    advice: pd.DataFrame
    changed_tables: tuple[str, ...]
    stale: tuple[tuple[str, ...], ...] = ((), ())


def compare(a: Path, b: Path) -> Comparison:
    """Compare two folders `results/<dataset>`, which may be of different datasets."""
    found = [read_provenance(top) if (top / FILE_NAME).exists() else None for top in (a, b)]
    records, stale = list(filter(None, found)), tuple(map(_stale, (a, b), found))
    inputs, settings, software = (
        zip(*map(_described, records), strict=True) if len(records) == 2 else [({}, {})] * 3
    )
    series = _paired(a, b, _TRAJECTORIES)
    series = series[series["quantity"].isin(SERIES)].rename(columns={"row": "year"})
    series = series.astype({"year": int, "a": float, "b": float})
    advice = _paired(a, b, *_ADVICE)
    return Comparison(
        folders=(a, b),
        simulated=any(record.basis == "simulated" for record in records),
        unrecorded=tuple(folder for folder in (a, b) if not (folder / FILE_NAME).exists()),
        inputs=_changes("file", *inputs),
        settings=_changes("setting", *settings),
        software=_changes("package", *software),
        series=series,
        trajectories=pd.DataFrame(_trajectory_changes(series)),
        reference_points=_changed(_paired(a, b, _REFERENCE_POINTS)),
        advice=_changed(advice[advice["quantity"].isin(_ADVISED)]),
        changed_tables=tuple(
            name
            for name in _names(a, b, "**/*.csv")
            if not name.startswith(_EXHIBITS) and _sum(a / name) != _sum(b / name)
        ),
        stale=stale,
    )


def _stale(results: Path, record: Provenance | None) -> tuple[str, ...]:
    """Results that were made again or edited since the record, or are compared but not in it."""
    if record is None:
        return ()
    compared = (_TRAJECTORIES, _REFERENCE_POINTS, *_ADVICE)
    names = (name for pattern in compared for name in _names(results, results, pattern))
    sums = {name: ABSENT for name in names if not name.startswith(_EXHIBITS)}
    sums |= {name: result.sha256 for name, result in record.results.items()}
    return tuple(name for name in sorted(sums) if _sum(results / name) != sums[name])


def _described(record: Provenance) -> tuple[object, object, object]:
    folder = f"data/raw/{record.dataset}/"
    inputs = {name.removeprefix(folder): digest[:12] for name, digest in record.inputs.items()}
    return inputs, record.config, record.versions


def _changes(kind: str, a: object, b: object) -> pd.DataFrame:
    rows = [(c.place, str(c.first), str(c.second)) for c in changed_settings(a, b)]
    return pd.DataFrame(rows, columns=[kind, "a", "b"])


def _names(a: Path, b: Path, pattern: str) -> list[str]:
    return sorted({p.relative_to(top).as_posix() for top in (a, b) for p in top.glob(pattern)})


def _sum(path: Path) -> str:
    return checksum(path) if path.is_file() else ABSENT


def _paired(a: Path, b: Path, *patterns: str) -> pd.DataFrame:
    """Every cell of these files beside its counterpart, which is NaN where there is none."""
    rows = []
    for name in (name for pattern in patterns for name in _names(a, b, pattern)):
        one, other = _cells(a, name), _cells(b, name)
        rows += [(*at, one.get(at, np.nan), other.get(at, np.nan)) for at in one | other]
    return pd.DataFrame(rows, columns=["result", "row", "quantity", "a", "b"], dtype=object)


def _cells(results: Path, name: str) -> dict[tuple[str, str, str], object]:
    if not (results / name).is_file():
        return {}
    try:
        table = read_csv(results / name, text=_RESULT_KEYS + _ROW_KEYS)
    except ValueError:
        raise InputError(f"{results / name}: is not a table. Run the workflow again.") from None
    # A status is of the last year, and is to be compared even when that year has moved on.
    row_keys = () if name.endswith("status.csv") else _ROW_KEYS
    folder = name.rpartition("/")[0]
    cells: dict[tuple[str, str, str], object] = {}
    for row in table.to_dict("records"):
        result = "/".join([folder, *(row.pop(key) for key in _RESULT_KEYS if key in row)])
        label = ", ".join(str(row.pop(key)) for key in row_keys if key in row) or Path(name).stem
        cells |= {(result, label, column): value for column, value in row.items()}
    return cells


def _changed(pairs: pd.DataFrame) -> pd.DataFrame:
    """The pairs that differ, with the relative change of those that are numbers."""
    a, b = (pd.to_numeric(pairs[side], errors="coerce").astype(float) for side in "ab")
    same = (pairs["a"] == pairs["b"]) | pairs[["a", "b"]].isna().all(axis="columns")
    same |= np.isclose(a, b, rtol=_SAME_WITHIN, atol=0)
    # A year, or a yes or no, has no size to change by a share of.
    sizeless = pairs["quantity"].astype(str).str.contains(r"(?:^|_)year$|^exploratory$")
    shown = {side: pairs[side].mask(sizeless, pairs[side].map(_as_text)) for side in "ab"}
    return pairs.assign(**shown, change=(b / a.where((a != 0) & ~sizeless)) - 1)[~same]


def _as_text(value: object) -> object:
    return value if pd.isna(value) else str(value).removesuffix(".0")


def _trajectory_changes(series: pd.DataFrame) -> Iterator[dict[str, object]]:
    """For each series that changed: its years, its last shared year and its largest change."""
    for (result, quantity), rows in series.groupby(["result", "quantity"], sort=False):
        changed = _changed(rows.set_index("year"))
        if changed.empty:
            continue
        summary = {"result": result, "quantity": quantity}
        for side in "ab":
            years = rows.dropna(subset=side)["year"]
            summary[f"years_{side}"] = f"{years.min()}–{years.max()}" if len(years) else ABSENT
        if len(shared := rows.dropna().set_index("year").sort_index()):
            summary |= {"last_shared_year": shared.index[-1], **shared[["a", "b"]].iloc[-1]}
            change = shared["b"] / shared["a"].where(shared["a"] != 0) - 1
            summary["change"] = change.iloc[-1]
            if change.abs().max() > _SAME_WITHIN:
                year = change.abs().idxmax()
                summary |= {"largest_change": change[year], "in_year": year}
        yield summary
