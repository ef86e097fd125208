"""From lines that PINT can read to its model, or to one message about the line at fault."""

import io
import re
import traceback
import warnings
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from pint.models import TimingModel, get_model
from pint.models.timing_model import Component

from twinbeam.data.timing.par_lines import Par
from twinbeam.errors import InputError


@dataclass(frozen=True)
class Entry:
    text: str
    source: str = ""
    """The line of the user's file that it comes from."""


def entry(par: Par, name: str, value: object = None, source: str | None = None) -> Entry:
    """A line for PINT, by default with the file's number. `source` is its name in the file."""
    lines = par.every(source or name)
    value = par.number(name) if value is None else value
    return Entry(f"{name} {value!s}", str(lines[-1]) if lines else "")


def verbatim(par: Par, names: list[str]) -> list[Entry]:
    lines = [par.line(name) for name in names]
    return [Entry(f"{line.words[0].upper()} {line.words[1]}", str(line)) for line in lines]


def build_model(path: Path, entries: list[Entry]) -> TimingModel:
    if isinstance(outcome := _attempt(entries), TimingModel):
        return outcome
    # PINT's messages often name no line. The one at fault is the one without which all is well,
    # or, of lines that need each other, one whose name or value is in the message.
    words = set(re.findall(r"[\w.+-]+", outcome))
    suspects = [one for one in reversed(entries) if one.source]
    named = [one for one in suspects if words & set(one.text.split())]
    cures = (
        suspect
        for suspect in dict.fromkeys(named + suspects)
        if isinstance(_attempt([one for one in entries if one is not suspect]), TimingModel)
    )
    if culprit := next(chain(cures, named), None):
        cause = f"PINT cannot use {culprit.source}: {outcome}"
        raise InputError(path, cause, "Mend or remove that line")
    raise InputError(path, f"PINT cannot use it ({outcome})", "Mend the file")


def _attempt(entries: list[Entry]) -> TimingModel | str:
    """The model, or what PINT has against it."""
    text = "\n".join([*(one.text for one in entries), "UNITS TDB"])
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            model = get_model(io.StringIO(text), allow_name_mixing=True)
            model.coords_as_ICRS()  # PINT looks at the frame only when it is used.
        except Exception as error:  # PINT raises a dozen kinds, built-in ones among them.
            return describe(error)
    messages = (str(warning.message) for warning in caught)
    return next((text for text in messages if text.startswith("Unrecognized parfile line")), model)


def sources_of(error: Exception, entries: list[Entry]) -> list[str]:
    """The user's lines for the component of the model in which an evaluation failed."""
    owners = [frame.f_locals.get("self") for frame, _ in traceback.walk_tb(error.__traceback__)]
    failed = [owner for owner in owners if isinstance(owner, Component)]
    names = failed[-1].params if failed else ("TZRMJD", "TZRSITE", "TZRFRQ")
    found = [one.source for one in entries if one.source and one.text.split()[0] in names]
    timing_it = "_reference_arrival" in "".join(traceback.format_tb(error.__traceback__))
    return found if failed or timing_it else []


def describe(error: Exception) -> str:
    return " ".join(str(error).split()).rstrip(".") or type(error).__name__
