"""How far above the best fit the profile passes the true values: the source of the thresholds."""

import argparse
import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from common import OUTPUT, in_parallel
from mock_sets import mock_set
from tabulate import tabulate

from twinbeam.files import write_json
from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.forms import fit_form
from twinbeam.inference.goodness.simulated_tests import check_fit
from twinbeam.inference.intervals.likelihood_profile import LikelihoodProfile
from twinbeam.inference.intervals.profiler import Profiler
from twinbeam.inference.intervals.record import Interval
from twinbeam.model.form import LADDER, PAPERS

_LEVELS = np.arange(0.5, 100, 0.5)


def needed(profile: LikelihoodProfile, best: float, truth: float) -> float:
    """The lowest threshold whose interval holds the truth."""
    low, high, circular = profile.allowed
    for level in _LEVELS:
        pieces = {90: profile.interval(level, best)}
        if Interval(best, pieces, (low, high), circular).contains(truth, 90):
            return float(level)
    return 999.0


def run(number: int, effort: EffortName, seed: int, auto: bool) -> dict:
    path = OUTPUT / "calibration" / f"{effort}_{seed}_{number}{'_auto' * auto}.json"
    if path.is_file():
        return json.loads(path.read_text())
    mock = mock_set(number, seed)
    fit = fit_form(mock.bands, mock.model, "auto" if auto else PAPERS, effort=effort, seed=number)
    inflation = fit.thresholds.inflation
    ceiling = (22 if fit.form == PAPERS else 60) * inflation + min(fit.scatter / 2, 40)
    with ThreadPoolExecutor(1) as pool:
        profiler = Profiler(mock.bands, fit, ceiling, pool)
        profiler.run(lambda: None)
        joint = check_fit(mock.bands, profiler.fit, pool).joint
    fit = profiler.fit
    levels = {
        "theta_a_deg": [needed(profiler.theta_a_profile(), fit.best.theta_a_deg, mock.theta_a_deg)]
    }
    for k, truths in enumerate(mock.true_values(fit)):
        best = profiler.scans[k].points[profiler.best_points[k]].values
        for (name, profile), value in zip(profiler.band_profiles(k).items(), best, strict=True):
            if name not in fit.form.fixed:
                levels.setdefault(name, []).append(needed(profile, value, truths[name]))
    record = {**mock.label, "inflation": inflation, "scatter": fit.scatter, "needed": levels}
    record |= {"joint": vars(joint), "rung": fit.form.rung}
    write_json(path, record)
    return record


def by_quantity(records: list[dict]) -> list[list]:
    rows = []
    for name in records[0]["needed"]:
        levels = np.concatenate([np.divide(r["needed"][name], r["inflation"]) for r in records])
        nominal = (f"{np.mean(levels <= level):.0%}" for level in (1, 3))
        rows.append([name, *nominal, *np.quantile(levels, [0.68, 0.9], method="higher")])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", choices=EFFORTS, default="quick")
    parser.add_argument("--sets", type=int, default=48)
    parser.add_argument("--seed", type=int, default=1, help="keep it apart from blind.py's")
    parser.add_argument("--auto", action="store_true", help="let the counts choose the complexity")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    jobs = [(number, options.effort, options.seed, options.auto) for number in range(options.sets)]
    records = list(in_parallel(run, jobs, options.workers))
    headers = ["covered at ΔD = 1", "at ΔD = 3", "ΔD that covers 68%", "90%"]
    for rung in LADDER:
        if own := [record for record in records if record["rung"] == rung]:
            title = f"{len(own)} sets, {rung}"
            print(tabulate(by_quantity(own), [title, *headers], "github", floatfmt=".1f"), "\n")


if __name__ == "__main__":
    main()
