"""`twinbeam init`: a commented config to start from."""

import argparse
import shlex
from importlib.resources import files
from pathlib import Path

from twinbeam.commands import Commands
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import InputError
from twinbeam.files import write_text


def add(commands: Commands) -> None:
    init = commands.add_parser(
        "init",
        help="write a commented config to start from",
        description="Write a config that runs as it is, with the other ways in its comments.",
        epilog="example: twinbeam init mine.yaml --pulsar B1706-44",
        allow_abbrev=False,
    )
    init.add_argument(
        "path",
        nargs="?",
        default="mine.yaml",
        type=Path,
        metavar="FILE",
        help="(default: mine.yaml)",
    )
    init.add_argument(
        "--pulsar", default="J1709-4429", metavar="NAME", help="one of 3PC (default: J1709-4429)"
    )
    init.set_defaults(action=_init)


def _init(arguments: argparse.Namespace) -> int:
    path: Path = arguments.path
    if path.exists():
        raise InputError(path, "is there already", "Give another name, as in: twinbeam init b.yaml")
    try:
        psr = j_name(arguments.pulsar)
    except ValueError as error:
        cause, _, remedy = str(error).rpartition(". ")
        raise InputError("--pulsar", cause, remedy) from None
    template = (files("twinbeam.commands") / "starter.yaml").read_text(encoding="utf-8")
    write_text(path, template.replace("PULSAR", psr))
    print(f"Written to {path}. Edit it, and then: twinbeam run {shlex.quote(str(path))}")
    return 0
