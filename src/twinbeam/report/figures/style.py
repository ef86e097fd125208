"""One look for all figures: MNRAS widths, and the colour-blind-safe colours of Okabe and Ito."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from twinbeam.files import replacing

COLUMN_WIDTH, PAGE_WIDTH = 3.33, 6.97  # inches
BEAM_COLOURS = {1: "#0072B2", 2: "#E69F00", 3: "#CC79A7", 4: "#661100"}
BEAM_DASHES: dict[int, Any] = {1: "-", 2: (0, (4, 1.2)), 3: (0, (6, 1, 1, 1)), 4: (0, (2, 1))}
BEAM_MARKERS = {1: "o", 2: "s", 3: "^", 4: "v"}
BAND_COLOURS = ("#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#000000", "#999999")
BAND_DASHES = ("-", "--", "-.", ":")
DATA_COLOUR, MODEL_COLOUR, SHADE_COLOUR = "0.5", "black", "0.92"
FIT_COLOUR = "#CC3311"
"""Of a model that is drawn under its data."""
_DPI = 200

STYLE: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titley": 1.0,  # Or every drawing measures the ticks to place the title.
    "hatch.linewidth": 0.4,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.0,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {"direction": "in", "labelsize": 8}.items()
    },
    "xtick.top": True,
    "ytick.right": True,
}


@contextmanager
def new_figure(width: float, height: float, layout: Any = "constrained") -> Iterator[Figure]:
    """What is drawn within has our style."""
    with rc_context(STYLE):
        yield Figure(figsize=(width, height), layout=layout)


def beam_look(beam: int) -> dict[str, Any]:
    return {"color": BEAM_COLOURS[beam], "ls": BEAM_DASHES[beam], "label": f"Beam{beam}"}


def band_look(number: int) -> dict[str, Any]:
    return {"color": BAND_COLOURS[number % 6], "ls": BAND_DASHES[number % 4]}


@contextmanager
def laid_out(figure: Figure) -> Iterator[None]:
    """In our style, and once for all: savefig would lay the figure out again for each format."""
    with rc_context(STYLE):
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        yield


def save(figure: Figure, paths: Iterable[Path]) -> None:
    """Write the figure, with its caption, in the format that each path's suffix names."""
    caption = str(figure.get_label())
    options: dict[str, dict[str, Any]] = {
        ".pdf": {"metadata": {"CreationDate": None, "Subject": caption}},
        ".png": {"metadata": {"Description": caption}, "pil_kwargs": {"compress_level": 3}},
        ".svg": {"metadata": {"Description": caption}},
    }
    with laid_out(figure):
        for path in paths:
            with replacing(path) as scratch:
                figure.savefig(scratch, dpi=_DPI, **options.get(path.suffix, {}))


def scale_epsilon(axes: Axes, pairs: int) -> None:
    """Logarithmic where a slow pair's curves would flatten those of a fast one."""
    axes.ticklabel_format(axis="y", useOffset=False)
    low, high = axes.dataLim.intervaly
    if pairs > 1 and high > 30 * low:
        axes.set_yscale("log")
        axes.yaxis.set(major_formatter="{x:g}", minor_locator=NullLocator())
