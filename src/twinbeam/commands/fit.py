"""`twinbeam fit`: one joint fit of phaseogram files, or of a pulsar in 3PC."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from twinbeam.commands import Commands, at_least, check_figure, counts, unused
from twinbeam.commands.form_options import add_form_options, chosen_form, shape_name
from twinbeam.commands.prior_options import add_prior_options, check_prior_options, fit_with_priors
from twinbeam.errors import InputError, plain_name
from twinbeam.files import check_writable
from twinbeam.fit.effort import EFFORTS
from twinbeam.inference.paths import FitPaths, PulsarPaths

if TYPE_CHECKING:
    from twinbeam.config.fit import FitSettings
    from twinbeam.data.binned.phaseogram import Phaseogram
    from twinbeam.fit.result import FitResult
    from twinbeam.inference.intervals.record import Intervals


def add(commands: Commands) -> None:
    fit = commands.add_parser(
        "fit",
        help="fit phaseogram files jointly, or a pulsar of 3PC",
        description="Fit energy bands that share a viewing angle, from the data alone or a start.",
        epilog="example: twinbeam fit low.csv high.csv --model plsec --out fit.json; or:"
        " twinbeam fit J1709-4429 --plot fit.png",
        allow_abbrev=False,
    )
    fit.add_argument("bands", nargs="+", metavar="BAND_FILE_OR_PULSAR", help=counts.HELP)
    fit.add_argument(
        "--model",
        type=shape_name,
        help="the beam shape: plsec, mlp, or one in --shapes (default: the start's, or plsec)",
    )
    fit.add_argument(
        "--start",
        type=Path,
        metavar="FILE",
        help="search nothing, and go downhill from this stored fit or YAML file of parameters",
    )
    fit.add_argument(
        "--out",
        type=Path,
        metavar="FIT.json",
        help="the result (default: fit_<model>.json; for a pulsar's name, in a folder of that name,"
        " with the phaseograms)",
    )
    fit.add_argument(
        "--plot", type=Path, metavar="FILE", help="the data and the fit: .png, .pdf or .svg"
    )
    fit.add_argument(
        "--intervals",
        type=Path,
        metavar="FILE.json",
        help="also profile the likelihood, which takes as long again and may improve the fit",
    )
    fit.add_argument(
        "--goodness", type=Path, metavar="FILE.json", help="the same, and keep the tests of the fit"
    )
    fit.add_argument(
        "--effort",
        type=plain_name,
        choices=EFFORTS,
        default="standard",
        help="depth of search (default: standard)",
    )
    fit.add_argument("--seed", type=at_least(0), default=0, metavar="N", help="(default: 0)")
    fit.add_argument(
        "--threads",
        type=at_least(1),
        default=1,
        metavar="N",
        help="changes the time taken, never the result (default: 1)",
    )
    add_form_options(fit)
    add_prior_options(fit)
    fit.set_defaults(action=_fit)


def _fit(arguments: argparse.Namespace) -> int:
    psr = counts.named_pulsar(arguments.bands)
    own_folder = Path(psr) if psr and not arguments.out else None
    if not arguments.start:
        arguments.model = arguments.model or "plsec"
    settings = chosen_form(
        arguments, by_counts=bool(psr and not (arguments.start or arguments.prior))
    )
    if not arguments.out:
        _choose_paths(arguments, own_folder)
    check_prior_options(arguments)
    outputs = _checked_outputs(arguments)

    title, bands = counts.read_counts(arguments.bands)
    if psr:
        from twinbeam.api.profiles import Profile

        print(Profile(title, bands), flush=True)
    if arguments.prior:
        from twinbeam.inference.posterior.words import posterior_lines

        posterior = fit_with_priors(arguments, bands, settings)
        posterior.write(arguments.out, arguments.intervals, arguments.draws)
        fit = posterior.fit
        intervals: Intervals | None = posterior.intervals
        print(fit, *posterior_lines(posterior), sep="\n")
    else:
        fit, intervals = _without_priors(arguments, bands, settings)
    if own_folder:
        Profile(title, bands).save(own_folder)
    if arguments.plot:
        from twinbeam.report.figures.profile import profile_figure
        from twinbeam.report.figures.style import save

        save(profile_figure(fit, bands, title, None, intervals), [arguments.plot])
    print(f"Written to {', '.join(map(str, outputs))}")
    return 0


def _choose_paths(arguments: argparse.Namespace, own_folder: Path | None) -> None:
    """A named pulsar's folder is laid out as the workflow's, so its solutions do not collide."""
    model, paths = arguments.model, FitPaths(Path())
    if own_folder:
        paths = PulsarPaths(own_folder).solution(arguments.prior or "free")
    arguments.out = unused(paths.fit(model) if model else paths.folder / "fit.json", "--out")
    if own_folder and arguments.prior and not arguments.intervals:
        arguments.intervals = unused(paths.intervals(model), "--intervals")


def _checked_outputs(arguments: argparse.Namespace) -> list[Path]:
    names = ("out", "intervals", "goodness", "draws", "plot")
    outputs = [path for name in names if (path := getattr(arguments, name))]
    given = [*arguments.bands, arguments.shapes, arguments.start, arguments.priors]
    inputs = [Path(path) for path in given if path]
    for position, path in enumerate(outputs):
        (check_figure if path is arguments.plot else check_writable)(path, inputs)
        if path.resolve() in (earlier.resolve() for earlier in outputs[:position]):
            raise InputError(path, "is named for two results", "Give each its own path")
    return outputs


def _without_priors(
    arguments: argparse.Namespace, bands: Sequence["Phaseogram"], settings: "FitSettings"
) -> tuple["FitResult", "Intervals | None"]:
    """Also writes and prints what it finds."""
    from twinbeam.fit.forms import fit_form
    from twinbeam.inference.assess import assess, require_free
    from twinbeam.inference.estimate import Estimate
    from twinbeam.jobs.starts import fit_downhill, read_start

    assessed = arguments.intervals or arguments.goodness
    if path := arguments.start:
        require_free("local" if assessed else "free")
        start = read_start(path, arguments.model)
        fit = fit_downhill(bands, start, str(path), arguments.model, settings.form_from(start.form))
    else:
        fit = fit_form(
            bands,
            arguments.model,
            settings.form,
            effort=arguments.effort,
            seed=arguments.seed,
            threads=arguments.threads,
            progress=True,
        )
    found = Estimate(fit)
    if assessed:
        found = assess(bands, fit, threads=arguments.threads, progress=True)
    found.write(arguments.out, arguments.intervals, goodness=arguments.goodness)
    print(found)
    if fit.pulsed and not (assessed or path or "theta_a_deg" in fit.form.fixed):
        print("For the interval of theta_A, add --intervals FILE.json or --prior physical.")
    return found.fit, found.intervals
