"""The lines of a par file under one spelling each, and the record of which have been read."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from twinbeam.data.timing.par_names import ALIASES, HARMLESS, SETTINGS
from twinbeam.errors import InputError

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([ED][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_SHOWN = 60
_LARGEST = 1e12
ZERO = np.longdouble(0)


@dataclass(frozen=True)
class Line:
    where: str
    words: tuple[str, ...]
    """The name as it was written, and what follows it."""

    def __str__(self) -> str:
        text = " ".join(self.words)
        return f"{self.where} ({text[:_SHOWN]}{'...' if len(text) > _SHOWN else ''})"

    @property
    def is_zero(self) -> bool:
        return all(to_number(word) == 0 for word in self.words[1:2])


def to_number(word: str) -> np.longdouble | None:
    if not _NUMBER.fullmatch(word):
        return None
    return np.longdouble(word.upper().replace("D", "E"))


def _canonical(name: str) -> str:
    name = name.upper()
    for pattern, replacement in ALIASES.items():
        if match := re.fullmatch(pattern, name):
            name = match.expand(replacement)
    return name


class Par:
    """Whatever no reader has asked for by the end is `unread`, so no line goes unaccounted."""

    def __init__(self, path: Path, text: str, overrides: Mapping[str, str | None]) -> None:
        """`overrides` replace the file's lines for some parameters; None removes one."""
        self.path = path
        self.notes: list[str] = []
        self._read: set[str] = set()
        found: dict[str, list[Line]] = defaultdict(list)
        for number, row in enumerate(text.splitlines(), 1):
            words = row.partition("#")[0].split()
            if words and not HARMLESS.fullmatch(words[0].upper()):
                found[_canonical(words[0])].append(Line(f"line {number}", tuple(words)))
        for name, value in overrides.items():
            found.pop(_canonical(name), None)
            if value is not None and not HARMLESS.fullmatch(name.upper()):
                found[_canonical(name)] = [Line("the override", (name, *value.split()))]
        self._lines = dict(found)

    def __contains__(self, name: str) -> bool:
        return name in self._lines

    def names(self, pattern: str) -> list[str]:
        """In the order of the file."""
        return [name for name in self._lines if re.fullmatch(pattern, name)]

    def indices(self, prefix: str, digits: int = 4) -> list[int]:
        names = self.names(rf"{prefix}\d{{1,{digits}}}")
        return sorted(int(name.removeprefix(prefix)) for name in names)

    def orders(self, prefix: str) -> list[int]:
        """Of a power series."""
        return self.indices(prefix, digits=2)

    def every(self, name: str) -> list[Line]:
        """The lines of a name that may be repeated."""
        self._read.add(name)
        return self._lines.get(name, [])

    def line(self, name: str, count: int = 1) -> Line:
        """The one line of this name. Repeats must agree in their first `count` values."""
        *earlier, last = self.every(name)
        if len(last.words) <= count:
            raise self.error(last, "lacks a value", "Complete or remove it")
        for other in earlier:
            if _values(other, count) == _values(last, count):
                continue
            if not SETTINGS.fullmatch(name):
                raise self.error(last, f"contradicts {other}", "Remove one of them")
            self.note(f"{last} replaces {other}, as in Tempo2")
        return last

    def word(self, name: str, default: str = "") -> str:
        return self.line(name).words[1] if name in self else default

    def number(self, name: str, default: np.longdouble = ZERO) -> np.longdouble:
        return self.numbers(self.line(name), 1)[0] if name in self else default

    def numbers(self, line: Line, count: int) -> list[np.longdouble]:
        values = [v for word in line.words[1 : count + 1] if (v := to_number(word)) is not None]
        if len(values) < count:
            wanted = "a number" if count == 1 else f"{count} numbers"
            raise self.error(line, f"needs {wanted} after its name", "Mend or remove it")
        if max(map(abs, values)) > _LARGEST:
            raise self.error(line, "is too large to be meant", "Mend its exponent")
        return values

    def pairs(self, prefix: str) -> np.ndarray:
        """The two values of each of PREFIX1, PREFIX2 and so on, one a row."""
        lines = [self.line(f"{prefix}{k}", 2) for k in self.indices(prefix)]
        return np.array([self.numbers(line, 2) for line in lines], float).reshape(-1, 2)

    def is_on(self, name: str) -> bool:
        return self.word(name, "N")[0].upper() in "1YT"

    def require(self, name: str, *needed: str) -> None:
        if missing := [other for other in needed if other not in self]:
            raise self.error(name, f"needs {' and '.join(missing)}", "Add what is missing")

    def unread(self) -> list[tuple[str, Line]]:
        names = (name for name in self._lines if name not in self._read)
        return [(name, line) for name in names for line in self._lines[name]]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def error(self, line: Line | str, cause: str, remedy: str) -> InputError:
        line = self._lines[line][-1] if isinstance(line, str) else line
        return InputError(self.path, f"{line} {cause}", remedy)


def _values(line: Line, count: int) -> list[object]:
    words = line.words[1 : count + 1]
    return [word.upper() if (value := to_number(word)) is None else value for word in words]
