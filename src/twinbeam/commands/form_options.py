"""The options of `twinbeam fit` that choose the form of the model."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.model.form import LADDER
from twinbeam.model.parameters import MODELS

if TYPE_CHECKING:
    from twinbeam.config.fit import FitSettings

_PAIRS = {"1": 1, "2": 2, "simple": "simple"}


def _named_number(text: str) -> tuple[str, float]:
    name, _, number = text.partition("=")
    try:
        return name, float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER") from None


def shape_name(typed: str) -> str:
    """A user's own is a Python function, whose letter case matters."""
    return plain_name(typed) if plain_name(typed) in MODELS else typed


def add_form_options(fit: argparse.ArgumentParser) -> None:
    add = fit.add_argument_group("the form of the model (see docs/extensions.md)").add_argument
    add("--pairs", type=plain_name, choices=_PAIRS, help="of beams (default: 1)")
    add("--elliptical", action="store_true", help="give the beams an elliptical cross-section")
    add("--moving-axis", action="store_true", help="let the axis depend on energy")
    add(
        "--complexity",
        type=plain_name,
        choices=(*LADDER, "auto"),
        help="(default: paper; for a pulsar's name with none of these options, auto)",
    )
    many: dict[str, Any] = {"action": "append", "default": []}
    add("--degree", **many, type=_named_number, metavar="NAME=N", help="of eta, index or alpha")
    add("--fix", **many, type=_named_number, metavar="NAME=VALUE", help="such as theta_a_deg=63")
    add("--share", **many, metavar="NAME", help="across the bands; these three may be repeated")
    add("--shapes", type=Path, metavar="FILE.py", help="has a function named as --model")


def chosen_form(arguments: argparse.Namespace, *, by_counts: bool = False) -> "FitSettings":
    """`by_counts` lets the counts choose the form, if no option does."""
    from twinbeam.config.fit import FitSettings
    from twinbeam.config.reader import checked
    from twinbeam.config.shape_file import load_shape

    if (model := arguments.model) not in (None, *MODELS):
        if not arguments.shapes:
            remedy = f"{nearest(model, MODELS)}Give plsec or mlp, or its file as --shapes"
            raise InputError("--model", f"{model!r} is not a beam shape", remedy)
        load_shape(model, arguments.shapes)
    given = {key: getattr(arguments, key) for key in ("elliptical", "moving_axis", "complexity")}
    given |= {"degrees": dict(arguments.degree), "fixed": dict(arguments.fix)}
    given |= {"shared": arguments.share, "pairs": _PAIRS.get(arguments.pairs)}
    given = {key: value for key, value in given.items() if value}
    if by_counts and not given:
        given = {"complexity": "auto"}
    return checked(FitSettings, given, "the form of the model")
