"""The Snakemake logger plugin through which `preystock run` follows the jobs."""

import sys
from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from preystock.workflow.events import LISTENING, send


class LogHandler(LogHandlerBase):
    """Passes events on, and leaves Snakemake's own output as it is."""

    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def emit(self, record: LogRecord) -> None:
        if self.common_settings.dryrun:
            return
        fields = vars(record)
        match fields.get("event"):
            case LogEvent.RUN_INFO:
                send("total", jobs=fields["stats"]["total"])
            case LogEvent.JOB_INFO:
                name = " ".join([fields["rule_name"], *fields["wildcards"].values()])
                send("started", id=fields["jobid"], name=name, logs=fields["log"])
            case LogEvent.JOB_FINISHED:
                send("finished", id=fields["job_id"])
            case LogEvent.JOB_ERROR:
                said = fields["rule_msg"]
                send("failed", id=fields["jobid"], logs=fields["log"], said=said)
            case LogEvent.GROUP_ERROR:
                members = [job["jobid"] for job in fields["job_error_info"]]
                name, logs = str(fields["groupid"]), fields["aux_logs"]
                send("group failed", members=members, name=name, logs=logs)


def register_logger() -> str:
    """Make the plugin known to this process, and return its name for `--logger`."""
    LISTENING.set()
    registry = LoggerPluginRegistry()
    registry.register_plugin(f"{registry.module_prefix}preystock", sys.modules[__name__])
    return "preystock"
