"""Snakemake with our logger: `python -m` this, with two pipes' descriptors and then its options.

It is a process of its own so that `twinbeam run` can still report when Snakemake is killed.
"""

import io
import os
import signal
import sys
from argparse import Namespace
from contextlib import redirect_stderr

from twinbeam.garbage import collect_rarely

_NAME = "twinbeam"
_AS_SNAKEMAKE_SHOWS_IT = """
    verbose dryrun printshellcmds show_failed_logs logger debug debug_dag edit_notebook
    draft_notebook touch report reporter lint dag rulegraph filegraph d3dag summary detailed_summary
    unlock cleanup_metadata conda_create_envs_only delete_all_output delete_temp_output archive
""".split()  # noqa: SIM905
"""Options that ask for Snakemake's own output, or for something other than a run."""


def _interrupt(*_: object) -> None:
    """Only once: the terminal and `twinbeam run` both send it, and cleaning up must not stop."""
    signal.signal(signal.SIGINT, lambda *_: None)
    raise KeyboardInterrupt


def _is_quiet(given: Namespace) -> bool:
    return given.quiet is None and not any(getattr(given, n, None) for n in _AS_SNAKEMAKE_SHOWS_IT)


def _parsed(options: list[str]) -> Namespace:
    """With the profiles' options. Parsing names the profiles, and Snakemake will parse again."""
    from snakemake.cli import parse_args

    try:
        with redirect_stderr(said := io.StringIO()):
            return parse_args(options)[1]
    except SystemExit:
        # The usage above the complaint is over a hundred lines.
        if complaint := said.getvalue().rpartition(": error: ")[2].strip():
            sys.exit(f"error: {complaint}. For Snakemake's options: twinbeam run example --help.")
        raise
    except Exception as error:
        sys.exit(f"error: {' '.join(str(error).split())}")


def _launch(event_pipe: int, output_pipe: int, options: list[str]) -> None:
    from snakemake.cli import main
    from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

    from twinbeam.commands.terminal import logger
    from twinbeam.commands.terminal.stages import TARGETS
    from twinbeam.jobs import events

    given = _parsed(options)
    spelt = {word: word.lower() for word in given.targets if word.lower() in TARGETS}
    options = [spelt.get(word, word) for word in options]
    if _is_quiet(given):
        os.dup2(output_pipe, sys.stderr.fileno())
        os.set_inheritable(event_pipe, False)
        events.listen(os.fdopen(event_pipe, "w", encoding="utf-8"))
        whole = not (given.until or given.omit_from or given.batch or given.immediate_submit)
        events.send("targets", targets=[spelt.get(t, t) for t in given.targets], whole=whole)
        LoggerPluginRegistry().register_plugin(f"snakemake_logger_plugin_{_NAME}", logger)
        end = options.index("--") if "--" in options else len(options)
        options[end:end] = ["--logger", _NAME]
    os.close(output_pipe)
    sys.argv[1:] = options
    main(options)


if __name__ == "__main__":
    collect_rarely()
    try:
        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
            signal.signal(signal.SIGINT, _interrupt)
        _launch(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
    except KeyboardInterrupt:
        sys.exit(130)
