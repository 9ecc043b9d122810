"""Read each table that a config uses, and gather what is wrong."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from preystock.checks.community import community_problems
from preystock.checks.conversions import conversion_problems
from preystock.checks.diet import diet_problems
from preystock.checks.diet_gaps import diet_gap_problems
from preystock.checks.diet_values import diet_value_problems
from preystock.checks.indices import index_gap_problems, index_problems
from preystock.checks.method_inputs import method_problems
from preystock.checks.needs import required_tables, used_tables
from preystock.checks.other_predators import other_predator_problems
from preystock.checks.seasons import season_problems
from preystock.checks.settings import setting_problems
from preystock.checks.stock_values import stock_value_problems
from preystock.checks.stocks import asap_file_problems, stock_problems
from preystock.checks.survey import survey_problems
from preystock.checks.survey_values import survey_value_problems
from preystock.checks.tables import Tables
from preystock.config.root import Config
from preystock.errors import InputError
from preystock.files import PathLike
from preystock.tables.folder import SUFFIXES, find_table, read_dataset_info, table_name
from preystock.tables.problems import Problem, suggestion
from preystock.tables.read import inspect_table
from preystock.tables.schemas import TABLES

_LIKELIHOOD_CHECKS = (
    survey_value_problems,
    diet_value_problems,
    diet_gap_problems,
    stock_value_problems,
    index_gap_problems,
    community_problems,
)


def check_dataset(folder: PathLike, config: Config | None = None) -> list[Problem]:
    """Every problem, errors first, in the tables that `config` uses; without it, in all."""
    folder = Path(folder)
    if not folder.is_dir():
        remedy = "Put the dataset's tables in it, or correct `dataset`."
        return [Problem(str(folder), f"there is no such folder. {remedy}")]
    used = used_tables(config) if config else set(TABLES)
    seasons = config.season_names if config else ()
    config = config or Config()
    required = required_tables(config)
    tables, problems, unusable = Tables(), [], set()
    for name in (name for name in TABLES if name in used):
        own = _read_into(tables, folder, name, required.get(name))
        problems += own
        if not all(problem.warning for problem in own):
            unusable.add(name)
    try:
        read_dataset_info(folder)
    except InputError as error:
        problems.append(Problem("", str(error)))
    problems += season_problems(tables, seasons) if seasons else ()
    problems += asap_file_problems(config, folder)
    problems = [*cross_check(tables, config, problems, unusable), *setting_problems(config)]
    # An export that holds two tables is read twice.
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.warning)


def cross_check(
    tables: Tables, config: Config, earlier: Iterable[Problem] = (), unusable: Iterable[str] = ()
) -> Iterator[Problem]:
    """The `earlier` problems, then those of the tables among themselves and with the config."""
    in_error = set()
    for problem in chain(
        earlier,
        survey_problems(tables, config),
        diet_problems(tables, config),
        conversion_problems(tables),
        other_predator_problems(tables, config),
        stock_problems(tables, config),
        index_problems(tables),
    ):
        in_error |= set() if problem.warning else {problem.file}
        yield problem
    faulty = {*unusable, *(name for name, file in tables.files.items() if file in in_error)}
    # What is merely unlikely is judged only in tables whose rows can all be trusted.
    for check in _LIKELIHOOD_CHECKS:
        yield from check(tables.without(faulty), config)
    yield from method_problems(tables, config, faulty)


def _read_into(tables: Tables, folder: Path, name: str, setting: str | None) -> list[Problem]:
    try:
        path = find_table(folder, name)
        if not path.exists():
            return list(_absent(path, name, setting))
        frame, problems = inspect_table(path, name)
    except InputError as error:
        return [Problem("", str(error))]
    # A table without a column or rows would only make faults appear in the others.
    if len(frame) and all(problem.rows or problem.warning for problem in problems):
        tables.frames[name], tables.files[name] = frame, str(path)
    return problems


def _absent(path: Path, name: str, setting: str | None) -> Iterator[Problem]:
    """A required table that is missing, or an optional one that a stray file may be meant as."""
    strays = [
        file.name
        for file in sorted(path.parent.iterdir())
        if (table_name(file) == name or table_name(file) not in TABLES)
        and suggestion(table_name(file), [name])
    ]
    formats = ", ".join(SUFFIXES)
    hint = f" If {strays[0]} is meant, save it as {name} in one of: {formats}." if strays else ""
    if setting:
        message = f"there is no such file, and {setting} needs the {name} table."
        yield Problem(str(path), message + (hint or " Add it, or remove that setting."))
    elif hint:
        yield Problem(str(path), f"this optional table is absent.{hint}", warning=True)
