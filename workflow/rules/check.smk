"""Take part in the run: check the tables, and hold the jobs to the planned inputs."""

from preystock.checks.needs import required_tables, used_tables
from preystock.workflow.announcing import Announcer
from preystock.workflow.checking import TableCheck
from preystock.workflow.events import send
from preystock.workflow.internals import observe
from preystock.workflow.stamps import Stamps

# Two files for one table are refused here. In an input function, that would end in a traceback.
optional_tables(*used_tables(CONFIG))
needed = [
    *tables(*required_tables(CONFIG)).values(),
    *(f"{RAW}/{stock.asap_file}" for stock in CONFIG.stocks.values() if stock.asap_file),
]
_TABLE_CHECK = TableCheck(workflow, CONFIG, needed, GENERATED)


def show_problems(problems):
    """Show and log the problems, and end the run if any is an error."""
    _or_stop(lambda: _TABLE_CHECK.show(list(problems)))


def check_tables():
    """Do so for the dataset's problems now, in place of just before the first job."""
    _or_stop(_TABLE_CHECK.check)


STAMPS = Stamps(workflow, RAW, RESULTS)
_STAMPED = observe(workflow, [_TABLE_CHECK, STAMPS, Announcer(workflow, RESULTS)])
send("project", results=RESULTS, logs=LOGS)
if workflow.is_main_process and not _STAMPED:
    check_tables()
