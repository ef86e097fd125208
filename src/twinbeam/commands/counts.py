"""The counts that a command is given: phaseogram files, or the name of a pulsar in 3PC."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import InputError

if TYPE_CHECKING:
    from twinbeam.api.profiles import Profile

HELP = (
    "a text, ECSV or FITS table for each band, of phases, counts and, if weighted, variance or"
    " error; or one pulsar of 3PC, by its J, B or common name"
)


def named_pulsar(words: Sequence[str]) -> str | None:
    """Its J name, unless the words are paths. "PSR J1709-4429" may come as two of them."""
    if any(Path(word).is_file() or set(word) & set("/.") for word in words):
        return None
    typed = " ".join(words)
    try:
        return j_name(typed, "Give one pulsar, such as J0534+2200, or the paths of phaseograms")
    except ValueError as error:
        remedy = str(error).partition(" in 3PC. ")[2]
        raise InputError(typed, "is neither a file nor a pulsar in 3PC", remedy) from None


def read_counts(words: Sequence[str]) -> "Profile":
    """The bands of a named pulsar are chosen by its counts."""
    from twinbeam.api.loading import load_phaseograms, load_pulsar

    psr = named_pulsar(words)
    return load_pulsar(psr) if psr else load_phaseograms(*words)
