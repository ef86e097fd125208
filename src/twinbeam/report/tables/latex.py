"""Text and numbers as LaTeX."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np
from pylatexenc.latexencode import unicode_to_latex

T = TypeVar("T")
_SYMBOLS = {
    "ΘA": r"$\Theta_A$",
    "2Δln L": r"$2\Delta\ln L$",
    "°": r"$^\circ$",
    "±": r"$\pm$",
    "–": "--",
    "'": "'",
}


def _code_point(letter: str | re.Match[str]) -> str:
    return f"(U+{ord(letter[0]):04X})"


def text(words: str) -> str:
    """Escape a user's words, so that they print as written."""
    # Letters past Greek need fonts that a plain LaTeX lacks, and print as their code points.
    words = re.sub("[\u0400-\u1fff]", _code_point, " ".join(words.split()))
    escaped = unicode_to_latex(words, unknown_char_policy=_code_point, unknown_char_warning=False)
    # At the start of a table row, a bracket or a star would be read as part of the \\ before it.
    return "{}" + escaped if escaped.startswith(("[", "*")) else escaped


def prose(words: str) -> str:
    """As `text`, with our own symbols set as mathematics."""
    parts = re.split(f"({'|'.join(_SYMBOLS)})", " ".join(words.split()))
    return "".join(_SYMBOLS.get(part) or text(f"x{part}x")[1:-1] for part in parts)


def number(value: float | None, decimals: int) -> str:
    """Fixed-point where that is short and shows a digit, and powers of ten otherwise."""
    if value is None or not math.isfinite(value):
        return "---"
    if abs(value) >= 1e5:
        return scientific(value)
    # A held value may lie on a tie, which Python's floats and NumPy's would round differently.
    return f"${np.round(value, decimals) + 0.0:.{decimals}f}$"


def significant(value: float) -> str:
    """Three or four significant figures, for a coefficient that may be of any size."""
    if value == 0 or 0.01 <= abs(value) < 1e4:
        return number(value, 3 - sum(abs(value) >= limit for limit in (1, 10, 100)))
    return scientific(value)


def scientific(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    return rf"${mantissa}{{\times}}10^{{{int(exponent)}}}$"


def significant_two(value: float) -> str:
    """Of a positive number."""
    if not 1e-4 <= value < 1e4:
        return scientific(value)
    return number(value, max(1 - math.floor(math.log10(value)), 0))


def p_value(value: float) -> str:
    """The far tails of our approximations are not known to any digit."""
    return "$<10^{-4}$" if value < 1e-4 else significant_two(value)


def interval(words: str) -> str:
    """What `rounding.in_words` gives, with its signs set as mathematics."""
    return re.sub(r"([<>] )?-?\d[\d.]*", lambda match: f"${match[0]}$", words)


def wrapped(content: str, share: float, ragged: str = "right") -> str:
    """A cell that takes this share of the page's width, and as many lines as it needs."""
    return rf"\parbox[t]{{{share}\textwidth}}{{\ragged{ragged} {content}\strut}}"


def row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def span(columns: int, content: str, align: str = "c") -> str:
    return rf"\multicolumn{{{columns}}}{{{align}}}{{{content}}}"


def pages(items: Sequence[T], most: int) -> list[Sequence[T]]:
    return [items[start : start + most] for start in range(0, len(items), most)]


def table(
    caption: str,
    label: str,
    columns: str,
    lines: Iterable[str],
    notes: Iterable[str],
    tight: bool = False,
) -> str:
    """A page-wide table that needs no package."""
    return "\n".join(
        [
            r"\begin{table*}",
            r"\centering",
            rf"\caption{{{caption}}}",
            rf"\label{{{label}}}",
            r"\footnotesize\setlength{\tabcolsep}{3pt}" if tight else r"\footnotesize",
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            *lines,
            r"\hline",
            r"\end{tabular}",
            r"\par\smallskip\raggedright",
            *(note + r"\par" for note in notes),
            r"\end{table*}",
            "",
        ]
    )
