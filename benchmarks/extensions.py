"""Is each extension found in data simulated with it, and only there? And does Vela repeat?"""

import argparse
import math
import time
from dataclasses import replace

import numpy as np
from common import OUTPUT, in_parallel, lightcurve_bands
from tabulate import tabulate

from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.fit_file import write_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.statistic import deviance
from twinbeam.inference.extensions.nested_fits import fit_nested, gain, null_gain
from twinbeam.inference.extensions.nested_test import NestedTest
from twinbeam.inference.simulate import simulate
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.form import EXTENSIONS
from twinbeam.model.parameters import BandParameters

VIEW, EDGES = 60.0, np.linspace(0, 1, 201)
PLAIN = BandParameters(
    0.8, 0.5, 0.1, 100.0, 80.0, 1.3, 0.1, 0.0, (1.0, -0.5, 0, 0), (0.3, 0.2, 0, 0), 55.0, (0.2, 0),
    2.5, 300.0,
)  # fmt: skip
ADDED = {
    "second_pair": {
        "second_pair": replace(PLAIN, rho=0.6, z=-0.3, t0=0.35, ln_n0=-1.0, background=0.0)
    },
    "elliptical": {"ln_axis_ratio": 1.2, "ln_axis_ratio_slope": 1.0, "orientation_deg": 40.0},
    "moving_axis": {"theta_c_slope_deg": 50.0, "theta_q_slope_deg": -70.0},
}
PEAKS = {"second_pair": 3e4, "elliptical": 3e4, "moving_axis": 5e5}
"""Counts in the highest bin. The paper's model imitates a moving axis best."""


def detection(name: str, present: bool, replicas: int) -> dict:
    truth = replace(PLAIN, **ADDED[name]) if present else PLAIN
    lift = math.log(PEAKS[name] / beam_counts(EDGES, truth, VIEW, "plsec").max())
    truth = BandParameters.of_pairs([replace(p, ln_n0=p.ln_n0 + lift) for p in truth.pairs])
    bands = [simulate("a", EDGES, truth, VIEW, "plsec", np.random.default_rng(1))]
    form = EXTENSIONS[name]
    deep = fit_form(bands, "plsec", form.unextended)
    smaller, larger = fit_nested(bands, deep, form, effort="quick")
    nulls = [null_gain(bands, smaller, form, number) for number in range(replicas)]
    test = NestedTest(gain(smaller, larger), nulls, 1, deep.scatter)
    at_truth = deviance(bands[0], expected_counts(EDGES, truth, VIEW, "plsec"))
    return {
        "extension": name,
        "simulated with it": present,
        "fit less truth": round(larger.best.deviance - at_truth, 1),
        "gain": round(test.gain, 1),
        "allowance": round(test.allowance, 1),
        "by chance": f"{min(nulls):.0f} to {max(nulls):.0f}",
        "p": f"{test.p_value:.2g}",
        "verdict": test.verdict,
    }


def vela(effort: EffortName, seed: int) -> dict:
    start = time.process_time()
    bands, form = lightcurve_bands("vela"), EXTENSIONS["second_pair"]
    fit = fit_form(bands, "plsec", form, effort=effort, seed=seed)
    write_fit(fit, OUTPUT / f"vela_two_pairs_{effort}_{seed}.json")
    row = {"seed": seed, "deviance": round(fit.best.deviance, 1), "ΘA": round(fit.best.theta_a_deg)}
    return row | {"CPU (s)": round(time.process_time() - start)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("detection", "vela"))
    parser.add_argument("--effort", choices=EFFORTS, default="standard", help="for Vela")
    parser.add_argument("--replicas", type=int, default=5)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    if options.part == "vela":
        rows = in_parallel(vela, [(options.effort, seed) for seed in range(3)], options.workers)
    else:
        jobs = [(n, on, options.replicas) for n in ADDED for on in (True, False)]
        rows = in_parallel(detection, jobs, options.workers)
    print(tabulate(list(rows), "keys", "github", disable_numparse=True))


if __name__ == "__main__":
    main()
