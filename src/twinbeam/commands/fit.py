"""`twinbeam fit`: one joint fit of phaseogram files, or of a pulsar in 3PC."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twinbeam.commands import Commands, at_least, check_figure, counts, unused
from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.files import check_writable
from twinbeam.fit.effort import EFFORTS
from twinbeam.inference.paths import FitPaths, PulsarPaths
from twinbeam.model.form import LADDER, NAMED_PAIRS
from twinbeam.model.parameters import MODELS
from twinbeam.model.table import PURPOSES

if TYPE_CHECKING:
    from twinbeam.config.fit import FitSettings
    from twinbeam.data.binned.phaseogram import Phaseogram
    from twinbeam.inference.estimate import Estimate

_PAIRS = {"1": 1, "2": 2} | {name: name for name in NAMED_PAIRS}


def add(commands: Commands) -> None:
    fit = commands.add_parser(
        "fit",
        help="fit phaseogram files jointly, or a pulsar of 3PC",
        description="Fit energy bands that share a viewing angle, from the data alone or a start.",
        epilog="example: twinbeam fit J1709-4429 --prior physical --plot fit.png; or, for the free"
        " fit: twinbeam fit low.csv high.csv --complexity paper --out fit.json",
        allow_abbrev=False,
    )
    fit.add_argument("bands", nargs="+", metavar="BAND_FILE_OR_PULSAR", help=counts.HELP)
    fit.add_argument(
        "--model",
        type=_shape_name,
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

    add = fit.add_argument_group("the form of the model (see docs/extensions.md)").add_argument
    add("--pairs", type=plain_name, choices=_PAIRS, help="of beams (default: 1)")
    for key, purpose in PURPOSES.items():
        add(f"--{key.replace('_', '-')}", action="store_true", help=purpose)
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

    add = fit.add_argument_group("the physical solution (see docs/physical.md)").add_argument
    add(
        "--prior",
        type=plain_name,
        choices=["physical"],
        help="one geometry for all bands, and credible intervals",
    )
    add("--priors", type=Path, metavar="FILE.yaml", help="changes, as under a config's priors")
    add("--draws", type=Path, metavar="FILE.ecsv", help="(default: draws_<model>.ecsv by --out)")
    fit.set_defaults(action=_fit)


def _named_number(text: str) -> tuple[str, float]:
    name, _, number = text.partition("=")
    try:
        return name, float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER") from None


def _once(option: str, pairs: Sequence[tuple[str, float]]) -> dict[str, float]:
    values: dict[str, float] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise InputError(option, f"gives {name} as {values[name]:g} and {value:g}", "Keep one")
    return values


def _shape_name(typed: str) -> str:
    """A user's own is a Python function, whose letter case matters."""
    return plain_name(typed) if plain_name(typed) in MODELS else typed


def _fit(arguments: argparse.Namespace) -> int:
    psr = counts.named_pulsar(arguments.bands)
    own_folder = Path(psr) if psr and not arguments.out else None
    if not arguments.start:
        arguments.model = arguments.model or "plsec"
    by_counts = bool(psr) and not (arguments.start or arguments.prior)
    settings = _chosen_form(arguments, by_counts)
    if not arguments.out:
        _choose_paths(arguments, own_folder)
    _check_prior_options(arguments)
    outputs = _checked_outputs(arguments)

    profile = counts.read_counts(arguments.bands)
    if psr:
        print(profile, flush=True)
    found = _estimate(arguments, profile._bands, settings)
    found.write(arguments.out, arguments.intervals, arguments.draws, arguments.goodness)
    if own_folder:
        profile.save(own_folder)
    if arguments.plot:
        from twinbeam.api.fits import Fit

        Fit(profile.name, found, profile).plot(arguments.plot)
    _print_result(found)  # Last, so that a closed pipe costs no file.
    print(f"Written to {', '.join(map(str, outputs))}")
    return 0


def _chosen_form(arguments: argparse.Namespace, by_counts: bool) -> "FitSettings":
    """`by_counts` lets the counts choose the form, if no option does."""
    from twinbeam.config.fit import FitSettings
    from twinbeam.config.reader import checked
    from twinbeam.config.shape_file import load_shape

    if (model := arguments.model) not in (None, *MODELS):
        if not arguments.shapes:
            remedy = f"{nearest(model, MODELS)}Give plsec or mlp, or its file as --shapes"
            raise InputError("--model", f"{model!r} is not a beam shape", remedy)
        load_shape(model, arguments.shapes)
    given = {key: getattr(arguments, key) for key in (*PURPOSES, "complexity")}
    given |= {
        "degrees": _once("--degree", arguments.degree),
        "fixed": _once("--fix", arguments.fix),
    }
    given |= {"shared": arguments.share, "pairs": _PAIRS.get(arguments.pairs)}
    given = {key: value for key, value in given.items() if value}
    if by_counts and not given:
        given = {"complexity": "auto"}
    return checked(FitSettings, given, "the form of the model")


def _choose_paths(arguments: argparse.Namespace, own_folder: Path | None) -> None:
    """A named pulsar's folder is laid out as the workflow's, so its solutions do not collide."""
    model, paths = arguments.model, FitPaths(Path())
    if own_folder:
        paths = PulsarPaths(own_folder).solution(arguments.prior or "free")
    arguments.out = unused(paths.fit(model) if model else paths.folder / "fit.json", "--out")
    if own_folder and arguments.prior and not arguments.intervals:
        arguments.intervals = unused(paths.intervals(model), "--intervals")


def _check_prior_options(arguments: argparse.Namespace) -> None:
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


def _checked_outputs(arguments: argparse.Namespace) -> list[Path]:
    names = ("out", "intervals", "goodness", "draws", "plot")
    outputs = [path for name in names if (path := getattr(arguments, name))]
    given = [*arguments.bands, arguments.shapes, arguments.start, arguments.priors]
    inputs = [Path(path) for path in given if path]
    for position, path in enumerate(outputs):
        if path is arguments.plot:
            check_figure(path, inputs)
        else:
            check_writable(path, inputs)
        if path.resolve() in (earlier.resolve() for earlier in outputs[:position]):
            raise InputError(path, "is named for two results", "Give each its own path")
    return outputs


def _estimate(
    arguments: argparse.Namespace, bands: Sequence["Phaseogram"], settings: "FitSettings"
) -> "Estimate":
    from twinbeam.config.reader import checked_priors, read_config
    from twinbeam.fit.forms import fit_form
    from twinbeam.inference.assess import assess, require_free
    from twinbeam.inference.estimate import Estimate
    from twinbeam.inference.posterior.physical import fit_physical
    from twinbeam.jobs.starts import fit_downhill, read_start

    model, assessed = arguments.model, arguments.intervals or arguments.goodness
    search = {"effort": arguments.effort, "seed": arguments.seed}
    if arguments.prior:
        path, pairs = arguments.priors, settings.pairs_alone("--prior physical")
        priors = checked_priors(read_config(path) if path else {}, path)
        return fit_physical(bands, model, priors, pairs=pairs, progress=True, **search)
    if path := arguments.start:
        require_free("local" if assessed else "free")
        start = read_start(path, model)
        form = settings.form_from(start.form)
        return Estimate(fit_downhill(bands, start, str(path), model, form))
    options = {"threads": arguments.threads, "progress": True}
    fit = fit_form(bands, model, settings.form, **search, **options)
    return assess(bands, fit, **options) if assessed else Estimate(fit)


def _print_result(found: "Estimate") -> None:
    from twinbeam.inference.posterior.record import Posterior
    from twinbeam.inference.posterior.words import posterior_lines

    print(found)
    searched = found.fit.solution == "free" and "theta_a_deg" not in found.fit.form.fixed
    if isinstance(found, Posterior):
        print(*posterior_lines(found), sep="\n")
    elif searched and found.fit.pulsed and not found.intervals:
        print("For the interval of theta_A, add --intervals FILE.json or --prior physical.")
