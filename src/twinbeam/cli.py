"""The `twinbeam` command. Heavy imports wait until a subcommand needs them."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from twinbeam import __version__
from twinbeam.commands.formoptions import add_form_options, chosen_form
from twinbeam.errors import InputError, nearest
from twinbeam.files import check_writable
from twinbeam.fit.effort import EFFORTS

_CHECKOUT = Path(__file__).resolve().parents[2]

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def _at_least(lowest: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if int(text) < lowest:
            raise argparse.ArgumentTypeError(f"must be {lowest} or more")
        return int(text)

    return whole_number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="twinbeam",
        description="Fit gamma-ray pulse profiles with a north-south symmetric pair of beams.",
        epilog="example: twinbeam run example",
    )
    parser.add_argument("--version", action="version", version=f"twinbeam {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for add in (_add_run, _add_fit, _add_fold):
        add(commands)
    return parser


def _add_run(commands: Commands) -> None:
    run = commands.add_parser(
        "run",
        help="run the workflow for an analysis",
        description="Run the workflow. Results appear under results/ in the current folder.",
        epilog="example: twinbeam run lightcurves --cores 4",
    )
    run.add_argument("analysis", metavar="NAME_OR_CONFIG", help="a built-in analysis or YAML file")
    run.add_argument("options", nargs=argparse.REMAINDER, help="passed on to snakemake")
    run.set_defaults(action=_run)


def _add_fit(commands: Commands) -> None:
    fit = commands.add_parser(
        "fit",
        help="fit phaseogram files jointly",
        description="Fit energy bands that share a viewing angle, from the data alone.",
        epilog="example: twinbeam fit low.csv high.csv --model plsec --out fit.json",
        allow_abbrev=False,
    )
    fit.add_argument(
        "bands",
        nargs="+",
        type=Path,
        metavar="BAND_FILE",
        help="ECSV or CSV with phase_min, phase_max, counts and, if weighted, variance",
    )
    fit.add_argument(
        "--model", required=True, help="the beam shape: plsec, mlp, or one in --shapes"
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
    fit.add_argument("--seed", type=_at_least(0), default=0, metavar="N", help="(default: 0)")
    fit.add_argument(
        "--threads",
        type=_at_least(1),
        default=1,
        metavar="N",
        help="changes the time taken, never the result (default: 1)",
    )
    add_form_options(fit)
    fit.set_defaults(action=_fit)


def _add_fold(commands: Commands) -> None:
    fold = commands.add_parser(
        "fold",
        help="give Fermi-LAT photons their pulse phases",
        description="Write the photons that the ephemeris covers, in order, with PULSE_PHASE.",
        epilog="example: twinbeam fold ft1.fits --ephemeris crab.par --out folded.fits",
        allow_abbrev=False,
    )
    fold.add_argument("photons", type=Path, metavar="FT1", help="plain or gzipped")
    fold.add_argument(
        "--ephemeris", required=True, type=Path, metavar="FILE", help="a par or Jodrell .gro file"
    )
    fold.add_argument(
        "--spacecraft",
        action="append",
        default=[],
        type=Path,
        metavar="FT2",
        help="may be repeated; without it the position is recovered from the photons",
    )
    fold.add_argument("--out", required=True, type=Path, metavar="OUT.fits", help="the result")
    fold.add_argument(
        "--method",
        choices=("fast", "pint"),
        default="fast",
        help="fast checks itself against PINT; pint takes each photon through it (default: fast)",
    )
    fold.add_argument("--plot", type=Path, metavar="FILE", help="phase against time: .png or .pdf")
    fold.add_argument("--weight-column", metavar="NAME", help="weights for the H-test and the plot")
    fold.add_argument(
        "--bins",
        type=_at_least(1),
        default=100,
        metavar="N",
        help="warn of timing errors that matter at this binning (default: 100)",
    )
    fold.add_argument("--offline", action="store_true", help="download no kernel or clock file")
    fold.set_defaults(action=_fold)


def _config_path(analysis: str) -> Path:
    built_in = {path.stem: path for path in sorted((_CHECKOUT / "config").glob("*.yaml"))}
    if Path(analysis).is_file():
        return Path(analysis)
    if analysis in built_in:
        return built_in[analysis]
    raise InputError(
        analysis,
        "is neither a config file nor a built-in analysis",
        f"{nearest(analysis, built_in)}Give a YAML file, or one of {', '.join(built_in)}",
    )


def _run(arguments: argparse.Namespace) -> int:
    from twinbeam.commands.runlock import run_snakemake
    from twinbeam.configfile import check_config, read_config

    snakefile = _CHECKOUT / "Snakefile"
    if not snakefile.is_file():
        raise InputError(
            snakefile, "the workflow is not here", "Clone twinbeam, and run `make install` in it"
        )
    path = _config_path(arguments.analysis)
    results = Path("results", check_config(read_config(path), path).analysis)
    # Snakemake's own reader of config files knows fewer encodings, so the workflow uses ours.
    environment = {**os.environ, "TWINBEAM_CONFIG": str(path.absolute()), "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(snakefile)]
    status = run_snakemake([*command, *arguments.options], environment)
    if status == 0 and results.is_dir():
        page = f"; open {results / 'index.html'}" * (results / "index.html").is_file()
        print(f"Results are in {results}{page}", file=sys.stderr)
    return status


def _fit(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    outputs = [path for path in (out, arguments.intervals, arguments.goodness) if path]
    for position, path in enumerate(outputs):
        check_writable(path, [*arguments.bands, *filter(None, [arguments.shapes])])
        if path.resolve() in (earlier.resolve() for earlier in outputs[:position]):
            raise InputError(path, "is named for two results", "Give each its own path")

    form = chosen_form(arguments)

    from twinbeam.fit.fitfile import write_fit
    from twinbeam.fit.forms import fit_form
    from twinbeam.fit.joint import read_bands
    from twinbeam.inference.assess import assess
    from twinbeam.inference.goodness import write_goodness
    from twinbeam.inference.intervals import write_intervals
    from twinbeam.inference.rounding import view_in_words

    bands = read_bands(arguments.bands)
    fit = fit_form(
        bands,
        arguments.model,
        form,
        effort=arguments.effort,
        seed=arguments.seed,
        threads=arguments.threads,
        progress=True,
    )
    lines = []
    if len(outputs) > 1:
        fit, intervals, goodness = assess(bands, fit, threads=arguments.threads, progress=True)
        lines.append(f"  theta_A, 90% interval: {view_in_words(intervals, ' deg')}")
        if arguments.intervals:
            write_intervals(intervals, arguments.intervals)
        if arguments.goodness:
            write_goodness(goodness, arguments.goodness)
    write_fit(fit, out)
    print(fit, *lines, f"Written to {', '.join(map(str, outputs))}", sep="\n")
    return 0


def _fold(arguments: argparse.Namespace) -> int:
    out, plot = arguments.out, arguments.plot
    inputs = [arguments.photons, arguments.ephemeris, *arguments.spacecraft]
    check_writable(out, inputs)
    if plot:
        check_writable(plot, [*inputs, out])
        if plot.suffix not in (".png", ".pdf"):
            raise InputError(plot, "is not a kind of figure", "End its name in .png or .pdf")

    from twinbeam.data.fetch import Access
    from twinbeam.data.timing.fold import Options, fold_file
    from twinbeam.data.timing.reader import read_ephemeris
    from twinbeam.data.timing.references import Sources

    sources = Sources(Access(offline=arguments.offline).with_environment())
    weights = arguments.weight_column
    options = Options(sources, arguments.spacecraft, arguments.method, weights, arguments.bins)
    record = fold_file(arguments.photons, read_ephemeris(arguments.ephemeris), out, options)
    for warning in record.substitutions + record.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if plot:
        from twinbeam.report.folding_figure import folding_figure
        from twinbeam.report.style import save

        save(folding_figure(out, record, arguments.photons.name, weights), [plot])
    print(f"{record}\nWritten to {out}")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.action(arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
