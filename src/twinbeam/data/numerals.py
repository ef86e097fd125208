"""Numbers as people write them: with a decimal point or comma, and with thousands separators."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

Mark = Literal[".", ","]

_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}([\s'’]\d{3})+(?![\d\s'’])")
_GROUPED = {
    # Groups of two, before the last, are India's.
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(?![\d,])"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(?![\d.])"),
}


def number(text: str, mark: Mark | None) -> float | None:
    """None if it is no number with this decimal mark. Without one, a point is taken for it."""
    if whole := _SPACED.match(text) or (mark and _GROUPED[mark].match(text)):
        text = re.sub(r"[^-\d]", "", whole[0]) + text[whole.end() :]
    # Python would read 1_000 as a number.
    if "_" not in text and not (mark == "," and "." in text):
        with suppress(ValueError):
            return float(text.replace(mark or ".", "."))
    return None


def decimal_mark(cells: Iterable[str]) -> Mark | None:
    """The one that a table's numbers prove. None if they prove neither, as 1,234 does, or both."""
    marks: tuple[Mark, Mark] = (".", ",")
    readings = {tuple(mark for mark in marks if number(cell, mark) is not None) for cell in cells}
    proven = [reading[0] for reading in readings if len(reading) == 1]
    return proven[0] if len(proven) == 1 else None
