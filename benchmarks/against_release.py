"""The free fit's time and depth now, against those of an earlier commit, in one run.

The two versions take turns, so that a machine whose speed drifts favours neither. Both are called
through the Python interface. Today's fits are left in results/benchmarks, as by `depth.py`.
"""

import argparse
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
from common import OUTPUT, PULSARS, lightcurve_bands
from tabulate import tabulate

from twinbeam.data.binned.phaseogram_files import write_phaseogram
from twinbeam.fit.effort import EFFORTS
from twinbeam.model.parameters import MODELS

CHECKOUT = Path(__file__).resolve().parents[1]
LOCK = "requirements.lock"
VERSIONS = ("before", "now")


def timed(folder: Path, version: str, pulsar: str, *arguments: object) -> dict[str, float]:
    source = (CHECKOUT if version == "now" else folder) / "src"
    own = {"PYTHONPATH": str(source), "TWINBEAM_CACHE": str(folder / "cache")}
    script = CHECKOUT / "benchmarks" / "one_fit.py"
    command = [sys.executable, script, folder / pulsar, *map(str, arguments)]
    environment = os.environ | own | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output(command, env=environment))


def install_dropped(folder: Path, commit: str) -> None:
    """Put the packages that only the earlier commit needs beside its source."""
    then = subprocess.check_output(["git", "show", f"{commit}:{LOCK}"], cwd=CHECKOUT, text=True)
    kept = {line.split("==")[0] for line in (CHECKOUT / LOCK).read_text().splitlines()}
    if dropped := [line for line in then.splitlines() if line.split("==")[0] not in kept]:
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
        subprocess.run([*pip, "--target", folder / "src", *dropped], check=True)


def prepare(folder: Path, commit: str) -> None:
    archive = folder / "source.tar"
    subprocess.run(["git", "archive", "-o", archive, commit, "src"], cwd=CHECKOUT, check=True)
    with tarfile.open(archive) as source:
        source.extractall(folder, filter="data")
    install_dropped(folder, commit)
    for pulsar in PULSARS:
        for number, data in enumerate(lightcurve_bands(pulsar)):
            write_phaseogram(data, folder / pulsar / f"{number}.ecsv")


def summary(results: dict[tuple, dict[str, float]], seeds: list[int]) -> str:
    rows, totals = [], []
    for (pulsar, model), version in product(product(PULSARS, MODELS), VERSIONS):
        runs = [results[pulsar, model, seed, version] for seed in seeds]
        row = {"pulsar": pulsar, "model": model, "version": version}
        for key, digits in (("deviance", 1), ("theta_a_deg", 0), ("fit_seconds", 0)):
            row[key] = ", ".join(f"{run[key]:.{digits}f}" for run in runs)
        row["spread"] = f"{np.ptp([run['deviance'] for run in runs]):.1f}"
        rows.append(row | {"intervals_seconds": f"{runs[0]['intervals_seconds']:.0f}"})
    for version in VERSIONS:
        runs = [run for (*_, own), run in results.items() if own == version]
        keys = ("deviance", "fit_seconds", "intervals_seconds")
        totals.append({"in all": version} | {k: f"{sum(r[k] for r in runs):.0f}" for k in keys})
    return "\n\n".join(tabulate(t, "keys", "github", disable_numparse=True) for t in (rows, totals))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commit", default="d4f5c55")
    parser.add_argument("--effort", choices=EFFORTS, default="standard")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--assessed", nargs="*", default=MODELS, help="the shapes given intervals")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(options.workers) as pool:
        prepare(folder := Path(name), options.commit)
        firsts = pool.map(lambda version: timed(folder, version, "crab"), VERSIONS)
        for version, first in zip(VERSIONS, firsts, strict=True):
            print(f"With an empty cache, {version}: {first['start_seconds']:.1f} CPU-s", flush=True)

        def run(job: tuple[int, str, str, str]) -> tuple[tuple, dict[str, float]]:
            seed, pulsar, model, version = job
            stored = OUTPUT / f"{pulsar}_{model}_{options.effort}_{seed}.json"
            flags = ["--intervals"] * (seed == options.seeds[0] and model in options.assessed)
            flags += ["--out", str(stored)] * (version == "now")
            given = "--model", model, "--effort", options.effort, "--seed", seed, *flags
            print(*job, found := timed(folder, version, pulsar, *given), file=sys.stderr)
            return (pulsar, model, seed, version), found

        results = dict(pool.map(run, product(options.seeds, PULSARS, MODELS, VERSIONS)))
    print(summary(results, options.seeds))


if __name__ == "__main__":
    main()
