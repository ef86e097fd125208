"""The `twinbeam` command."""

import argparse
import io
import os
import re
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from twinbeam import __version__
from twinbeam.commands import fit, fold, init, plot, run
from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.files import ODD_SPACES
from twinbeam.garbage import collect_rarely

_COMMANDS = {"run": run, "init": init, "fit": fit, "plot": plot, "fold": fold}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> Any:
        """One line, with the nearest choice, where argparse prints the whole usage first."""
        typed = re.search(r"invalid choice: '(.*)' \(choose from (.*)\)", message)
        hint = nearest(typed[1], re.findall(r"[\w-]+", typed[2])) if typed else ""
        self.exit(2, f"error: {message}. {hint}See {self.prog} --help.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="twinbeam",
        description="Fit gamma-ray pulse profiles with a north-south symmetric pair of beams.",
        epilog="example: twinbeam run example",
    )
    parser.add_argument("--version", action="version", version=f"twinbeam {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS.values():
        command.add(commands)
    return parser


def _words(argv: Sequence[str]) -> Iterator[str]:
    """A shell does not split a pasted command at a no-break space. A path may hold one, though."""
    for position, word in enumerate(argv):
        joined = not position or re.match(rf"-[^=]*[{ODD_SPACES}]|.*[{ODD_SPACES}]--\w", word)
        yield from filter(None, re.split(f"[{ODD_SPACES}]", word)) if joined else [word]


def _parsed(words: list[str]) -> argparse.Namespace:
    """Band files may also come after options, where argparse no longer looks for them."""
    parser = _parser()
    arguments, rest = parser.parse_known_args(words)
    if rest and ("bands" not in arguments or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        arguments.bands += rest
    return arguments


def main(argv: Sequence[str] | None = None) -> int:
    collect_rarely()
    words = list(_words(sys.argv[1:] if argv is None else argv))
    if words and plain_name(words[0]) in _COMMANDS:
        words[0] = plain_name(words[0])
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every locale can print Θ.
    arguments = _parsed(words)
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        status = int(arguments.action(arguments))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # Python flushes once more as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
