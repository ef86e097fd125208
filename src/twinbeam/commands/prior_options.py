"""The options of `twinbeam fit` that ask for the physical solution."""

import argparse
from pathlib import Path

from twinbeam.commands import unused
from twinbeam.errors import InputError, plain_name
from twinbeam.inference.paths import FitPaths


def add_prior_options(fit: argparse.ArgumentParser) -> None:
    add = fit.add_argument_group("the physical solution (see docs/physical.md)").add_argument
    add(
        "--prior",
        type=plain_name,
        choices=["physical"],
        help="one geometry for all bands, and credible intervals",
    )
    add("--priors", type=Path, metavar="FILE.yaml", help="changes, as under a config's priors")
    add("--draws", type=Path, metavar="FILE.ecsv", help="(default: draws_<model>.ecsv by --out)")


def check_prior_options(arguments: argparse.Namespace) -> None:
    """Also gives `draws` its default."""
    for name in ("priors", "draws"):
        if getattr(arguments, name) and not arguments.prior:
            raise InputError(f"--{name}", "is for the physical solution", "Add --prior physical")
    for name in ("start", "goodness"):
        if getattr(arguments, name) and arguments.prior:
            cause = "is not for the physical solution"
            raise InputError(f"--{name}", cause, "Leave out one of the two")
    if arguments.prior and not arguments.draws:
        beside = FitPaths(arguments.out.parent).draws(arguments.model)
        arguments.draws = beside if _are_of(beside, arguments.out) else unused(beside, "--draws")


def _are_of(draws: Path, fit: Path) -> bool:
    """A fit that is written over takes its own draws with it, but never another fit's."""
    if not (draws.is_file() and fit.is_file()):
        return False
    from twinbeam.fit.fit_file import read_fit
    from twinbeam.inference.posterior.draws import Draws

    try:
        return Draws.read(draws).belong_to(read_fit(fit))
    except InputError:
        return False
