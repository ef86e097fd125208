"""A Snakemake logger plugin, which passes the run's events on to `twinbeam run`.

The published plugins show every job, and know neither our stages nor a failed job's remedy.
"""

import logging

from snakemake_interface_logger_plugins.base import LogHandlerBase

from twinbeam.jobs import events

_FIELDS = {
    "workflow_started": (),
    "run_info": ("stats",),
    "resources_info": ("cores",),
    "job_info": ("jobid", "rule_name"),
    "job_finished": ("job_id",),
    "progress": ("done", "total"),
    "job_error": ("jobid", "rule_name", "rule_msg", "log"),
    "error": ("message", "exception"),
}


class LogHandler(LogHandlerBase):
    writes_to_stream = True  # So Snakemake writes to its log file alone.
    writes_to_file = False
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def emit(self, record: logging.LogRecord) -> None:
        given = vars(record) | {"message": record.getMessage()}
        if (kind := str(given.get("event"))) in _FIELDS:
            events.send(kind, **{name: given.get(name) for name in _FIELDS[kind]})
        elif not given.get("event"):
            events.send("message", level=record.levelno, message=given["message"])
