"""`twinbeam fit`: one joint fit of phaseogram files."""

import argparse
from pathlib import Path

from twinbeam.commands import Commands, at_least
from twinbeam.commands.form_options import add_form_options, chosen_form
from twinbeam.commands.prior_options import add_prior_options, check_prior_options, fit_with_priors
from twinbeam.errors import InputError
from twinbeam.files import check_writable
from twinbeam.fit.effort import EFFORTS


def add(commands: Commands) -> None:
    fit = commands.add_parser(
        "fit",
        help="fit phaseogram files jointly",
        description="Fit energy bands that share a viewing angle, from the data alone or a start.",
        epilog="example: twinbeam fit low.csv high.csv --model plsec --out fit.json",
        allow_abbrev=False,
    )
    fit.add_argument(
        "bands",
        nargs="+",
        type=Path,
        metavar="BAND_FILE",
        help="a text, ECSV or FITS table of phases, counts and, if weighted, variance or error",
    )
    fit.add_argument("--model", help="the beam shape: plsec, mlp, or one in --shapes")
    fit.add_argument(
        "--start",
        type=Path,
        metavar="FILE",
        help="search nothing, and go downhill from this stored fit or YAML file of parameters",
    )
    fit.add_argument("--out", required=True, type=Path, metavar="FIT.json", help="the result")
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
        "--effort", choices=EFFORTS, default="standard", help="depth of search (default: standard)"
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
    out: Path = arguments.out
    check_prior_options(arguments)
    outputs = list(filter(None, [out, arguments.intervals, arguments.goodness, arguments.draws]))
    inputs = [*arguments.bands, arguments.shapes, arguments.start, arguments.priors]
    for position, path in enumerate(outputs):
        check_writable(path, list(filter(None, inputs)))
        if path.resolve() in (earlier.resolve() for earlier in outputs[:position]):
            raise InputError(path, "is named for two results", "Give each its own path")

    if not (arguments.model or arguments.start):
        raise InputError("--model", "is missing", "Give plsec or mlp, or a fit as --start")
    settings, written = chosen_form(arguments), f"Written to {', '.join(map(str, outputs))}"
    if arguments.prior:
        print(fit_with_priors(arguments, settings), written, sep="\n")
        return 0

    from twinbeam.fit.fit_file import write_fit
    from twinbeam.fit.forms import fit_form
    from twinbeam.fit.joint import read_bands
    from twinbeam.inference.assess import assess, require_free
    from twinbeam.inference.goodness.record import write_goodness
    from twinbeam.inference.intervals.record import write_intervals
    from twinbeam.inference.intervals.rounding import theta_a_in_words
    from twinbeam.jobs.starts import fit_downhill, read_start

    bands = read_bands(arguments.bands)
    if path := arguments.start:
        require_free("local" if len(outputs) > 1 else "free")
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
    lines = []
    if len(outputs) > 1:
        fit, intervals, goodness = assess(bands, fit, threads=arguments.threads, progress=True)
        lines.append(f"  theta_A, 90% interval: {theta_a_in_words(intervals, ' deg')}")
        if arguments.intervals:
            write_intervals(intervals, arguments.intervals)
        if arguments.goodness:
            write_goodness(goodness, arguments.goodness)
    write_fit(fit, out)
    print(fit, *lines, written, sep="\n")
    return 0
