"""The cost of starting; and how the job graph grows with the pulsars, and a fit with the bins.

Simulating the photon file takes 8 GB of memory.
"""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import yaml
from common import load_kernel
from simulated_sky import Pulsar, write_ft1

from twinbeam.data.catalogue.files import lightcurve_checksums
from twinbeam.fit.joint import fit_bands
from twinbeam.inference.assess import assess
from twinbeam.inference.simulate import simulate_published


def run(folder: str, *arguments: str, **environment: str) -> float:
    """The CPU-seconds of one command."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "twinbeam", *arguments]
    subprocess.run(
        command, cwd=folder, env=os.environ | environment, capture_output=True, check=True
    )
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def first_compilation() -> float:
    """The CPU-seconds by which a free fit takes longer with an empty compile cache."""
    fit = "fit", "Geminga", "--effort", "quick", "--complexity", "paper", "--out", "fit.json"
    with TemporaryDirectory() as folder:
        first, second = (run(folder, *fit, TWINBEAM_CACHE=folder) for _ in range(2))
    return first - second


def dry_run(copies: int) -> float:
    """CPU-seconds, for each pulsar of 3PC under so many names."""
    pulsars = {
        f"{psr}_{copy}": {"lightcurve": psr}
        for psr in lightcurve_checksums()
        for copy in range(copies)
    }
    with TemporaryDirectory() as folder:
        Path(folder, "a.yaml").write_text(yaml.safe_dump({"catalogue": True, "pulsars": pulsars}))
        return run(folder, "run", "a.yaml", "--dry-run")


def idle_run(photons: int) -> tuple[float, float]:
    """The gigabytes of a simulated photon file, and the CPU-seconds of a run that is up to date."""
    rng = np.random.default_rng(0)
    phases, energy_mev = rng.random(photons), rng.uniform(100, 300, photons)
    phases[::100] = rng.normal(0.5, 0.05, phases[::100].size)
    config = {
        "solutions": ["free"],
        "models": ["plsec"],
        "fit": {"effort": "quick", "complexity": "paper"},
        "pulsars": {"simulated": {"photons": {"file": "ft1.fits"}}},
    }
    with TemporaryDirectory() as folder:
        path = Path(folder, "ft1.fits")
        write_ft1(path, Pulsar((80, 20)), phases, energy_mev, rng)
        Path(folder, "a.yaml").write_text(yaml.safe_dump(config))
        run(folder, "run", "a.yaml")
        return path.stat().st_size / 1e9, run(folder, "run", "a.yaml")


def quick_fit(bins: int) -> float:
    """CPU-seconds, with the intervals, for one simulated band."""
    data = simulate_published("crab", "mid", 0.3, 3, bins, seed=0)
    load_kernel(data)
    start = time.process_time()
    assess([data], fit_bands([data], "plsec", effort="quick"))
    return time.process_time() - start


if __name__ == "__main__":
    print(f"first compilation: {first_compilation():.0f} CPU-s", flush=True)
    gigabytes, seconds = idle_run(20_000_000)
    print(f"nothing to do, with {gigabytes:.1f} GB of photons: {seconds:.1f} CPU-s", flush=True)
    for copies in (1, 10):
        print(f"dry run of {294 * copies} pulsars: {dry_run(copies):.1f} CPU-s", flush=True)
    for bins in (400, 4000):
        print(f"fit of {bins} bins: {quick_fit(bins):.1f} CPU-s", flush=True)
