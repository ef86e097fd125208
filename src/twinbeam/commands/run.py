"""`twinbeam run`: the workflow, from any folder."""

import argparse
import os
import sys
from itertools import pairwise
from pathlib import Path

from platformdirs import AppDirs

from twinbeam.commands import Commands
from twinbeam.errors import InputError, nearest
from twinbeam.inference.paths import SOLUTIONS, AnalysisPaths, SolutionName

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
        help="passed on to snakemake; --profile slurm is built in, unless you have your own",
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
    from twinbeam.commands.run_lock import run_snakemake
    from twinbeam.config.reader import check_config, read_config

    path = _config_path(arguments.analysis)
    config = check_config(read_config(path), path)
    # Snakemake's own reader of config files knows fewer encodings, so the workflow uses ours.
    environment = {**os.environ, "TWINBEAM_CONFIG": str(path.absolute()), "PYTHONUTF8": "1"}
    if profile := environment.get("SNAKEMAKE_PROFILE"):
        environment["SNAKEMAKE_PROFILE"] = _profile(profile)
    command = [sys.executable, "-m", "snakemake", *["--keep-going"] * config.catalogue]
    command += ["--snakefile", str(WORKFLOW / "Snakefile"), *_with_profiles(arguments.options)]
    status = run_snakemake(config.analysis, command, environment)
    if status == 0 and config.results.folder.is_dir():
        asked = [name for name in SOLUTIONS if name in arguments.options]
        whole = "all" in arguments.options or not asked
        print(_last_line(config.results, config.solutions_made * whole + asked), file=sys.stderr)
    return status


def _last_line(results: AnalysisPaths, solutions: list[SolutionName]) -> str:
    """The free solution's page links to the others, and so stands for them."""
    names: list[SolutionName] = ["free"] if "free" in solutions else solutions
    pages = [str(page) for name in names if (page := results.solution(name).index).is_file()]
    return f"Results are in {results.folder}" + f"; open {' and '.join(pages)}" * bool(pages)
