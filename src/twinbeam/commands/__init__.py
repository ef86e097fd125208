"""The subcommands. Heavy imports wait until one of them runs."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeAlias

from twinbeam.errors import InputError
from twinbeam.files import check_writable

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def at_least(lowest: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if int(text) < lowest:
            raise argparse.ArgumentTypeError(f"must be {lowest} or more")
        return int(text)

    return whole_number


def check_figure(path: Path, others: Iterable[Path]) -> None:
    """Before the work, and against the `others` that it must not replace."""
    check_writable(path, others)
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(path, "is not a kind of figure", "End its name in .png, .pdf or .svg")


def unused(default: Path, option: str) -> Path:
    """Only a path that the user gave is written over."""
    if default.exists():
        raise InputError(default, "is there already", f"Give that or another path as {option}")
    return default
