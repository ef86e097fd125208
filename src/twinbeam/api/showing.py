"""What all results share: printing, and conversion to tables."""

import html
import io
import os
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, cast

from astropy.table import Table
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.files import replacing
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import add_title, as_text

if TYPE_CHECKING:
    import pandas

PathLike = str | os.PathLike[str]


def warn(sentences: Iterable[str]) -> None:
    """At the line that called the public function."""
    for words in sentences:
        warnings.warn(words, stacklevel=3)


def warnings_of(bands: Iterable[Phaseogram]) -> list[str]:
    return [words for data in bands for words in data.warnings]


class Result(ABC):
    @abstractmethod
    def __str__(self) -> str: ...

    @abstractmethod
    def to_table(self) -> Table:
        """As an astropy table, at full precision."""

    def to_pandas(self) -> "pandas.DataFrame":
        """The same, as a pandas frame."""
        return self.to_table().to_pandas()

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def in_panel(axes: Axes, draw: Callable[[Axes], object] | None, simulated: bool) -> Figure:
    """Draw in a user's own panel, and return its figure. None stands for several panels."""
    if not draw:
        cause = "is one panel, and this figure has several"
        raise InputError("ax", cause, "Leave it out, or draw the counts of one band")
    draw(axes)
    if simulated:
        axes.set_title("Simulated data", loc="right")
    return cast(Figure, axes.figure)


def shown(figure: Figure, path: PathLike | None, title: str, axes: Axes | None = None) -> Figure:
    """Title it, save it if asked, and let a notebook draw it without pyplot's help."""
    if axes:
        if title:
            axes.set_title(as_text(title), loc="left")
        if path is not None:
            with replacing(Path(path)) as scratch:
                figure.savefig(scratch)
        return figure

    def as_png() -> bytes:
        figure.savefig(stream := io.BytesIO(), format="png", dpi=130)
        return stream.getvalue()

    add_title(figure, title)
    style.save(figure, [] if path is None else [Path(path)])
    figure._repr_png_ = as_png  # type: ignore[attr-defined]
    return figure
