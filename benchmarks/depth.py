"""Depth, repeatability, CPU time and memory of the fits of the four `lightcurves` pulsars."""

import argparse
from itertools import product
from pathlib import Path

from common import OUTPUT, PULSARS, Timed, in_parallel, lightcurve_bands, read_references, timed_fit
from tabulate import tabulate

from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.fit_file import write_fit
from twinbeam.model.parameters import MODELS, Model


def run(pulsar: str, model: Model, effort: EffortName, seed: int) -> Timed:
    timed = timed_fit(lightcurve_bands(pulsar), model, effort, seed)
    write_fit(timed.fit, OUTPUT / f"{pulsar}_{model}_{effort}_{seed}.json")
    return timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", choices=EFFORTS, default="standard")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--reference", type=Path, help="a JSON file of deviances to compare with")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    references = read_references(options.reference)

    jobs = product(PULSARS, MODELS, [options.effort], options.seeds)
    results, rows = in_parallel(run, jobs, options.workers), []
    for pulsar, model in product(PULSARS, MODELS):
        runs = [next(results) for _ in options.seeds]
        rows.append(
            {
                "pulsar": pulsar,
                "model": model,
                "reference": references.get(pulsar, {}).get(model, {}).get("deviance"),
                "deviance": ", ".join(f"{r.fit.best.deviance:.1f}" for r in runs),
                "ΘA (deg)": ", ".join(f"{r.fit.best.theta_a_deg:.0f}" for r in runs),
                "most CPU (s)": round(max(r.cpu_seconds for r in runs)),
                "most memory (MB)": round(max(r.peak_megabytes for r in runs)),
            }
        )
    print(tabulate(rows, "keys", "github", disable_numparse=True))


if __name__ == "__main__":
    main()
