"""`twinbeam plot`: a figure of a stored fit."""

import argparse
import re
import sys
from pathlib import Path
from textwrap import fill

from twinbeam.commands import Commands, check_figure, counts
from twinbeam.errors import InputError, plain_name

_KINDS = ("profile", "geometry", "tracks", "dominance", "skymap", "corner")
_OTHER_PARTS = re.compile(r"(intervals|goodness)_\w+\.json|draws_\w+\.ecsv")


def add(commands: Commands) -> None:
    plot = commands.add_parser(
        "plot",
        help="draw a stored fit",
        description="Draw a fit that twinbeam fit, the workflow or Python stored. Its data are by"
        " default the phaseograms that lie beside it.",
        epilog="example: twinbeam plot results/example/J0030+0451/fit_plsec.json --out fit.png",
        allow_abbrev=False,
    )
    plot.add_argument("fit", type=Path, metavar="FIT.json", help="of any solution")
    plot.add_argument("bands", nargs="*", metavar="BAND_FILE_OR_PULSAR", help=counts.HELP)
    plot.add_argument(
        "--kind",
        type=plain_name,
        choices=_KINDS,
        default="profile",
        help="corner is for the physical solution (default: profile)",
    )
    plot.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help=".png, .pdf or .svg (default: FIT_<kind>.png, here)",
    )
    plot.add_argument(
        "--title", help='"" gives none (default: the pulsar, or the name of the fit\'s folder)'
    )
    plot.set_defaults(action=_plot)


def _fit_and_bands(words: list[str]) -> tuple[Path, list[str]]:
    """From files in any order. The fit's other parts may be named too, but are read beside it."""
    words = [w for w in words if not _OTHER_PARTS.fullmatch(Path(w).name)] or words
    fits = [word for word in words if word.lower().endswith(".json")] or words[:1]
    if len(fits) > 1:
        raise InputError(" and ".join(fits), "are several JSON files", "Give one fit")
    return Path(fits[0]), [word for word in words if word != fits[0]]


def _plot(arguments: argparse.Namespace) -> int:
    (path, bands), kind = _fit_and_bands([str(arguments.fit), *arguments.bands]), arguments.kind
    out = arguments.out or Path(f"{path.stem}_{kind}.png")
    check_figure(out, [path, *map(Path, bands)])

    from twinbeam.api.fitting import load_fit

    fit = load_fit(path, counts.read_counts(bands) if bands else None)
    fit._name = arguments.title or fit._name
    if kind == "corner" and not fit._estimate.draws:
        names = f"intervals_{fit.model}.json and draws_{fit.model}.ecsv"
        remedy = (
            "Make them with twinbeam fit --prior physical --intervals, or choose another --kind"
        )
        raise InputError(path, f"is not a physical fit with its {names} beside it", remedy)
    if kind == "profile" and fit._data is None:
        words = "its data do not lie beside it, so only the model is drawn"
        print(f"warning: {path}: {words}. Name the band files after it.", file=sys.stderr)
        figure = fit.beam_model().plot(out, title=arguments.title)
    else:
        figure = fit.plot(out, kind=kind, title=arguments.title)
    print(fill(f"Caption: {figure.get_label()}", 100))
    print(f"Written to {out}")
    return 0
