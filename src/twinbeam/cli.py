"""The `twinbeam` command."""

import argparse
import sys
from collections.abc import Sequence

from twinbeam import __version__
from twinbeam.commands import fit, fold, init, run
from twinbeam.errors import InputError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="twinbeam",
        description="Fit gamma-ray pulse profiles with a north-south symmetric pair of beams.",
        epilog="example: twinbeam run example",
    )
    parser.add_argument("--version", action="version", version=f"twinbeam {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (run, init, fit, fold):
        command.add(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.action(arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
