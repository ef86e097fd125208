"""Agreement between two seeds on 3PC pulsars that played no part in tuning the search."""

import argparse

from common import in_parallel, lightcurve_path, timed_fit
from tabulate import tabulate

from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.model.parameters import MODELS, Model

# Bright and faint, young and millisecond, with one, two and three peaks.
SAMPLE = ["J1709-4429", "J0614-3329", "J1057-5226", "J0007+7303", "J1231-1411", "J0729-1448"]
BANDS = {"low": (0.1, 0.3), "mid": (0.3, 1), "high": (1, None)}


def run(psr: str, model: Model, effort: EffortName) -> dict[str, object]:
    bands = [read_lightcurve(lightcurve_path(psr), name, *limits) for name, limits in BANDS.items()]
    fits = [timed_fit(bands, model, effort, seed).fit for seed in (11, 12)]
    return {
        "pulsar": psr,
        "model": model,
        "bins": sum(band.counts.size for band in bands),
        "deviance": ", ".join(f"{fit.best.deviance:.1f}" for fit in fits),
        "ΘA (deg)": ", ".join(f"{fit.best.theta_a_deg:.0f}" for fit in fits),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pulsars", nargs="*", default=SAMPLE, help="fitted with each model in turn")
    parser.add_argument("--effort", choices=EFFORTS, default="standard")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    jobs = [(psr, MODELS[k % 2], options.effort) for k, psr in enumerate(options.pulsars)]
    print(tabulate(in_parallel(run, jobs, options.workers), "keys", "github"))


if __name__ == "__main__":
    main()
