"""What all results share: printing, and conversion to tables."""

import html
import io
import os
from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING

from astropy.table import Table
from matplotlib.figure import Figure

from twinbeam.report.figures import style

if TYPE_CHECKING:
    import pandas

PathLike = str | os.PathLike[str]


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


def shown(figure: Figure, path: PathLike | None) -> Figure:
    """Save it if asked, and let a notebook draw it without pyplot's help."""

    def as_png() -> bytes:
        figure.savefig(stream := io.BytesIO(), format="png", dpi=130)
        return stream.getvalue()

    style.save(figure, [] if path is None else [Path(path)])
    figure._repr_png_ = as_png  # type: ignore[attr-defined]
    return figure
