"""The options of `twinbeam fit` that ask for the physical solution, and that fit itself."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from twinbeam.commands import unused
from twinbeam.errors import InputError, plain_name
from twinbeam.inference.paths import FitPaths

if TYPE_CHECKING:
    from twinbeam.config.fit import FitSettings
    from twinbeam.data.binned.phaseogram import Phaseogram
    from twinbeam.inference.posterior.record import Posterior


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
    if not arguments.prior:
        for name in (name for name in ("priors", "draws") if getattr(arguments, name)):
            raise InputError(f"--{name}", "is for the physical solution", "Add --prior physical")
        return
    for name in (name for name in ("start", "goodness") if getattr(arguments, name)):
        raise InputError(
            f"--{name}", "is not for the physical solution", "Leave out one of the two"
        )
    if not arguments.draws:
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


def fit_with_priors(
    arguments: argparse.Namespace, bands: Sequence["Phaseogram"], settings: "FitSettings"
) -> "Posterior":
    from twinbeam.config.reader import checked_priors, read_config
    from twinbeam.inference.posterior.physical import fit_physical

    path, pairs = arguments.priors, settings.pairs_alone("--prior physical")
    priors = checked_priors(read_config(path) if path else {}, path)
    search = {"effort": arguments.effort, "seed": arguments.seed}
    return fit_physical(bands, arguments.model, priors, pairs=pairs, **search)
