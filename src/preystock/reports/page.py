"""What a report's notebook holds: its results folder, its settings, and ways to show things."""

from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any, TypeVar, cast

import pandas as pd
from IPython.display import display

from preystock.config.selection import restore, select
from preystock.errors import InputError
from preystock.files import read_csv, write_json
from preystock.reports.exhibits import Basis, Exhibit, Plot, Table
from preystock.reports.fragments import exhibit_label
from preystock.reports.ledger import RULE, VERDICTS, Computed, build_ledger
from preystock.reports.saving import save_plot, save_table
from preystock.reports.verdicts import ledger_counts
from preystock.resources import packaged
from preystock.tables.folder import read_dataset_info
from preystock.words import label

T = TypeVar("T")

_BASIS_NOTICES = {
    "simulated": "Simulated data. Unless marked as from a paper, every number here comes from an "
    "operating model and says nothing about any real stock.",
    "public data": "Computed from public data.",
    "own data": "Computed from this project's own data.",
}


class Report:
    """One report, written as its notebook runs.

    `results` is relative to the project, which is sought upwards from the working directory.
    Without `settings` (the workflow passes them), they are read from the project's config.
    """

    def __init__(
        self, results: str, name: str, settings: Mapping[str, Any] | None = None, **wildcards: str
    ) -> None:
        self.name = name
        self.project = _find_project(results)
        self.results = self.project / results
        self.raw = self.project / "data" / "raw" / self.results.name
        self.basis = cast(Basis, read_dataset_info(self.raw).basis)
        self._settings, self._wildcards = settings, wildcards
        self._title = name
        self._exhibits: dict[str, dict[str, str]] = {}
        self._ledger: list[dict[str, Any]] = []
        self._claims: list[dict[str, Any]] = []

    @property
    def simulated(self) -> bool:
        """Whether the data come from an operating model."""
        return self.basis == "simulated"

    def setting(self, key: str, kind: type[T]) -> T:
        """Return a setting by the key that the report's rule names, as `kind`."""
        if self._settings is not None:
            return restore(self._settings, key, kind)
        from preystock.config.load import load_config

        config = load_config(self._own_or_packaged("config.yaml"), dataset=self.results.name)
        return restore(select(config, [key], self._wildcards), key, kind)

    def read(self, *path: str) -> pd.DataFrame:
        """Read a CSV file of the results."""
        return read_csv(self.results.joinpath(*path))

    def optional_setting(self, key: str, kind: type[T]) -> T | None:
        """Like `setting`, for one that the config, or a project's own rule, may leave out."""
        if self._settings is not None and key not in self._settings:
            return None
        return self.setting(key, kind | None)  # type: ignore[arg-type]

    def truth(self, table: str) -> pd.DataFrame | None:
        """Read one of the operating model's true tables; None where there is no truth."""
        path = self.raw / "truth" / f"{table}.csv"
        return read_csv(path) if self.simulated and path.exists() else None

    def published(self, paper: str | None = None) -> pd.DataFrame:
        """The printed numbers of this paper or another, with `published` as text."""
        path = self._own_or_packaged("data", "published", f"{paper or self.name}.csv")
        return read_csv(path, text=["item", "quantity", "published", "unit"])

    def title(self, text: str) -> None:
        """Open the report, saying what kind of data it rests on."""
        self._title = text
        notice = f"{_BASIS_NOTICES[self.basis]} Dataset: {self.results.name}."
        kind = "warning" if self.simulated else "notice"
        _show(f'<h1>{escape(text)}</h1><p class="{kind}">{escape(notice)}</p>')
        self._save_contents()

    def heading(self, text: str, level: int = 2, *, new_page: bool = False) -> None:
        """Show a heading whose words are computed; `new_page` applies to the Word file."""
        mark = ' class="new-page"' if new_page else ""
        _show(f"<h{level}{mark}>{escape(text)}</h{level}>")

    def text(self, *paragraphs: str) -> None:
        """Show computed sentences, as plain text."""
        _show("".join(f"<p>{escape(text)}</p>" for text in paragraphs if text))

    def warn(self, *paragraphs: str) -> None:
        """Show sentences that a reader must not miss."""
        _show("".join(f'<p class="warning">{escape(text)}</p>' for text in paragraphs if text))

    def bullets(self, items: Iterable[str]) -> None:
        """Show computed findings as a list."""
        _show("<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items if item) + "</ul>")

    def show(self, *exhibits: Exhibit | None) -> None:
        """Save and show figures and tables; None is passed over."""
        for exhibit in filter(None, exhibits):
            basis = exhibit.basis or self.basis
            if isinstance(exhibit, Plot):
                _show(save_plot(exhibit, basis, self.results / "figures" / self.name))
            elif isinstance(exhibit, Table):
                _show(save_table(exhibit, basis, self.results / "tables" / self.name))
                if exhibit.name == "claims" and "verdict" in exhibit.data:
                    self._claims = exhibit.data.to_dict("records")
            self._exhibits[exhibit.name] = {
                "name": exhibit.name,
                "label": exhibit_label(exhibit.name),
                "caption": exhibit.caption,
                "basis": basis,
            }
        self._save_contents()

    def ledger(self, computed: Mapping[tuple[str, str], Computed]) -> None:
        """Show the paper's numbers beside ours, keyed by (item, quantity)."""
        ledger = build_ledger(self.name, self.published(), computed, self.basis)
        self._ledger = ledger.to_dict("records")
        counts = ledger_counts([{"ledger": self._ledger}]).drop(columns="paper")
        self.text(
            f"The paper states {len(self.published())} numbers. Of the {len(ledger)} rows below, "
            f"{(ledger['verdict'] != VERDICTS[-1]).sum()} are comparisons.",
            RULE,
        )
        if len(counts):
            runs = (
                counts["run"]
                .replace("", "best_practice" if counts["run"].any() else "default")
                .map(label)
            )
            caption = "Comparisons, by what they are computed from."
            self.show(Table(name="ledger_counts", caption=caption, data=counts.assign(run=runs)))
        caption = "Every number that the paper states, beside the computed one."
        self.show(
            Table(
                name="ledger",
                caption=caption,
                data=ledger,
                digits=4,
                folded=True,
                hidden=("paper", "kind", "run", "cause"),
            )
        )

    def _save_contents(self) -> None:
        contents = {
            "format_version": 1,
            "name": self.name,
            "title": self._title,
            "basis": self.basis,
            "exhibits": list(self._exhibits.values()),
            "ledger": self._ledger,
            "claims": self._claims,
        }
        write_json(contents, self.results / "reports" / f"{self.name}.json")

    def _own_or_packaged(self, *parts: str) -> Path:
        own = self.project.joinpath(*parts)
        return own if own.exists() else packaged(*parts)


def _show(html: str) -> None:
    display({"text/html": html}, raw=True)


def _find_project(results: str) -> Path:
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / results).is_dir():
            return folder
    raise InputError(f"{results}: not found here or in any folder above. Run the workflow first.")
