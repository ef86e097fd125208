"""`twinbeam fold`: pulse phases for one photon file."""

import argparse
import sys
from pathlib import Path

from twinbeam.commands import Commands, at_least, check_figure
from twinbeam.errors import plain_name
from twinbeam.files import check_writable


def add(commands: Commands) -> None:
    fold = commands.add_parser(
        "fold",
        help="give the photons of Fermi-LAT or another mission their pulse phases",
        description="Write the photons that the ephemeris covers, in order, with PULSE_PHASE."
        " Takes Fermi-LAT's photon files as they come, and the FITS event lists of other missions,"
        " such as NICER, NuSTAR or IXPE, once their times are barycentred.",
        epilog="example: twinbeam fold ft1.fits --ephemeris crab.par --out folded.fits",
        allow_abbrev=False,
    )
    fold.add_argument(
        "photons",
        type=Path,
        metavar="EVENTS",
        help="an FT1 file or other event list, plain or gzipped",
    )
    fold.add_argument(
        "--ephemeris",
        action="append",
        required=True,
        type=Path,
        metavar="FILE",
        help="a par or Jodrell .gro file; repeat it for files that each cover their own span",
    )
    fold.add_argument(
        "--spacecraft",
        action="append",
        default=[],
        type=Path,
        metavar="FT2",
        help="Fermi-LAT's; may be repeated; without it the position is recovered from the photons",
    )
    fold.add_argument("--out", required=True, type=Path, metavar="OUT.fits", help="the result")
    fold.add_argument(
        "--method",
        type=plain_name,
        choices=("fast", "pint"),
        default="fast",
        help="fast checks itself against PINT; pint takes each photon through it (default: fast)",
    )
    fold.add_argument(
        "--plot", type=Path, metavar="FILE", help="phase against time: .png, .pdf or .svg"
    )
    fold.add_argument("--weight-column", metavar="NAME", help="weights for the H-test and the plot")
    fold.add_argument(
        "--bins",
        type=at_least(1),
        default=100,
        metavar="N",
        help="warn of timing errors that matter at this binning (default: 100)",
    )
    fold.add_argument("--offline", action="store_true", help="download no kernel or clock file")
    fold.set_defaults(action=_fold)


def _fold(arguments: argparse.Namespace) -> int:
    out, plot = arguments.out, arguments.plot
    inputs = [arguments.photons, *arguments.ephemeris, *arguments.spacecraft]
    check_writable(out, inputs)
    if plot:
        check_figure(plot, [*inputs, out])

    from twinbeam.data.remote.fetch import Access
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
        from twinbeam.report.figures.folding import folding_figure
        from twinbeam.report.figures.style import save

        save(folding_figure(out, record, arguments.photons.name, weights), [plot])
    print(f"{record}\nWritten to {out}")
    return 0
