"""`twinbeam run`: the workflow, from any folder."""

import argparse
import os
import sys
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from platformdirs import AppDirs

from twinbeam.commands import Commands
from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.inference.paths import SOLUTIONS

_PACKAGE = Path(__file__).resolve().parents[1]
# An installed package holds the workflow, and a checkout has it at its top.
WORKFLOW = _PACKAGE / "pipeline" if (_PACKAGE / "pipeline").is_dir() else _PACKAGE.parents[1]


def add(commands: Commands) -> None:
    run = commands.add_parser(
        "run",
        help="run the workflow for an analysis",
        description="Run the workflow, and show its stages and what it found. Results appear under"
        " results/ in the current folder.",
        epilog="example: twinbeam run lightcurves --cores 4",
    )
    run.add_argument("analysis", metavar="NAME_OR_CONFIG", help="a built-in analysis or YAML file")
    run.add_argument(
        "options",
        nargs=argparse.REMAINDER,
        help="targets and options for snakemake: --verbose shows all its output, -n only plans, and"
        " --profile slurm is built in, unless you have your own",
    )
    run.set_defaults(action=_run)


def _config_path(analysis: str) -> Path:
    built_in = {path.stem: path for path in sorted((WORKFLOW / "config").glob("*.yaml"))}
    if Path(analysis).is_file():
        return Path(analysis)
    if known := built_in.get(plain_name(analysis)):
        return known
    raise InputError(
        analysis,
        "is neither a config file nor a built-in analysis",
        f"{nearest(analysis, built_in)}Give a YAML file, or one of {', '.join(built_in)}",
    )


def _profile(name: str) -> str:
    """The user's own Slurm profile, wherever it is kept, or else ours. Other names pass."""
    if Path(name) not in (Path("slurm"), Path("profiles/slurm")):
        return name
    ours, folders = WORKFLOW / "profiles/slurm", AppDirs("snakemake", "snakemake")
    for place in (".", "profiles", folders.user_config_path, folders.site_config_path):
        folder = Path(place, name)
        # A folder named slurm may hold only logs. And in a checkout, profiles/slurm is ours.
        files = [*folder.glob("config*.yaml"), *folder.glob("profile*.yaml")]
        if files and folder.resolve() != ours.resolve():
            return str(folder)
    return str(ours)


def _with_profiles(options: list[str]) -> list[str]:
    words = []
    for before, word in pairwise(["", *options]):
        if (name := word.removeprefix("--profile=")) != word:
            words += ["--profile", _profile(name)]
        else:
            words.append(_profile(word) if before == "--profile" else word)
    return words


def _run(arguments: argparse.Namespace) -> int:
    from twinbeam.commands.run_lock import run_alone
    from twinbeam.commands.terminal.display import Display
    from twinbeam.commands.terminal.ending import Ending
    from twinbeam.commands.terminal.process import follow
    from twinbeam.commands.terminal.watch import Watch
    from twinbeam.config.reader import check_config, read_config

    path = _config_path(arguments.analysis)
    config = check_config(read_config(path), path)
    # Snakemake's own reader of config files knows fewer encodings, so the workflow uses ours.
    environment = {**os.environ, "TWINBEAM_CONFIG": str(path.absolute()), "PYTHONUTF8": "1"}
    if profile := environment.get("SNAKEMAKE_PROFILE"):
        environment["SNAKEMAKE_PROFILE"] = _profile(profile)
    options = ["--keep-going"] if config.catalogue else []
    options += ["--snakefile", str(WORKFLOW / "Snakefile"), *_with_profiles(arguments.options)]
    named = [word.lower() for word in arguments.options if word.lower() in ("all", *SOLUTIONS)]
    watch = Watch(
        Ending(config.results, config.solutions_with_pages, named, time.time()), Display(sys.stderr)
    )
    try:
        status = run_alone(config.analysis, options, partial(follow, options, environment, watch))
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from the jobs that finished.", file=sys.stderr)
        return 130
    watch.finish(status)
    return status if status >= 0 else 128 - status
