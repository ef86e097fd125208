"""`twinbeam run`: the workflow, from any folder."""

import argparse
import os
import sys
from itertools import pairwise
from pathlib import Path

from twinbeam.commands import Commands
from twinbeam.errors import InputError, nearest

_PACKAGE = Path(__file__).resolve().parents[1]
# An installed package holds the workflow, and a checkout has it at its top.
WORKFLOW = _PACKAGE / "pipeline" if (_PACKAGE / "pipeline").is_dir() else _PACKAGE.parents[1]


def add(commands: Commands) -> None:
    run = commands.add_parser(
        "run",
        help="run the workflow for an analysis",
        description="Run the workflow. Results appear under results/ in the current folder.",
        epilog="example: twinbeam run lightcurves --cores 4",
    )
    run.add_argument("analysis", metavar="NAME_OR_CONFIG", help="a built-in analysis or YAML file")
    run.add_argument(
        "options",
        nargs=argparse.REMAINDER,
        help="passed on to snakemake; --profile slurm is built in",
    )
    run.set_defaults(action=_run)


def _config_path(analysis: str) -> Path:
    built_in = {path.stem: path for path in sorted((WORKFLOW / "config").glob("*.yaml"))}
    if Path(analysis).is_file():
        return Path(analysis)
    if analysis in built_in:
        return built_in[analysis]
    raise InputError(
        analysis,
        "is neither a config file nor a built-in analysis",
        f"{nearest(analysis, built_in)}Give a YAML file, or one of {', '.join(built_in)}",
    )


def _with_our_profiles(options: list[str]) -> list[str]:
    """`--profile slurm` means ours, unless the current folder has one of that name."""
    names = (name for name in ("slurm", "profiles/slurm") if not Path(name).exists())
    ours, words = dict.fromkeys(names, WORKFLOW / "profiles/slurm"), []
    for before, word in pairwise(["", *options]):
        if (name := word.removeprefix("--profile=")) != word:
            words += ["--profile", str(ours.get(name, name))]
        else:
            words.append(str(ours.get(word, word)) if before == "--profile" else word)
    return words


def _run(arguments: argparse.Namespace) -> int:
    from twinbeam.commands.runlock import run_snakemake
    from twinbeam.configfile import check_config, read_config

    path = _config_path(arguments.analysis)
    config = check_config(read_config(path), path)
    results = Path("results", config.analysis)
    # Snakemake's own reader of config files knows fewer encodings, so the workflow uses ours.
    environment = {**os.environ, "TWINBEAM_CONFIG": str(path.absolute()), "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "snakemake", *["--keep-going"] * config.catalogue]
    command += ["--snakefile", str(WORKFLOW / "Snakefile"), *_with_our_profiles(arguments.options)]
    status = run_snakemake(config.analysis, command, environment)
    if status == 0 and results.is_dir():
        page = f"; open {results / 'index.html'}" * (results / "index.html").is_file()
        print(f"Results are in {results}{page}", file=sys.stderr)
    return status
