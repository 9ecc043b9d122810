"""Check the tables once, before any job starts and so before any earlier result is removed."""

from preystock.checks.needs import required_tables
from preystock.files import write_text


def show_problems(problems):
    """Show and log the problems, and end the run if any is an error."""
    lines = "".join(f"{problem.line}\n" for problem in problems)
    write_text(lines, f"{LOGS}/check.log")
    print(lines, end="", file=sys.stderr, flush=True)
    if not all(problem.warning for problem in problems):
        # Unlike `stop`, this lets Snakemake release its lock on the folder.
        sys.exit(1)


def check_tables():
    """Show the dataset's problems, and end the run if any is an error."""
    from preystock.checks import check_dataset

    show_problems(check_dataset(RAW, CONFIG))


# Snakemake would trip on a missing file while it plans the jobs, which is before `onstart`.
if workflow.is_main_process and not GENERATED:
    needed = [
        *tables(*required_tables(CONFIG)).values(),
        *(f"{RAW}/{stock.asap_file}" for stock in CONFIG.stocks.values() if stock.asap_file),
    ]
    if not all(map(os.path.exists, needed)):
        check_tables()


onstart:
    if not GENERATED or STAMPS.tables_edited:
        check_tables()
    else:
        from preystock.checks.settings import setting_problems

        show_problems(setting_problems(CONFIG))
