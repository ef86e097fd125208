"""How the job graph grows with the pulsars, and a fit with the bins."""

import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from common import load_kernel

from twinbeam.data.catalogue.files import lightcurve_checksums
from twinbeam.fit.joint import fit_bands
from twinbeam.inference.assess import assess
from twinbeam.inference.simulate import simulate_published


def dry_run(copies: int) -> float:
    """CPU-seconds, for each pulsar of 3PC under so many names."""
    pulsars = {
        f"{psr}_{copy}": {"lightcurve": psr}
        for psr in lightcurve_checksums()
        for copy in range(copies)
    }
    with TemporaryDirectory() as folder:
        Path(folder, "a.yaml").write_text(yaml.safe_dump({"catalogue": True, "pulsars": pulsars}))
        command = [sys.executable, "-m", "twinbeam", "run", "a.yaml", "--dry-run"]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def quick_fit(bins: int) -> float:
    """CPU-seconds, with the intervals, for one simulated band."""
    data = simulate_published("crab", "mid", 0.3, 3, bins, seed=0)
    load_kernel(data)
    start = time.process_time()
    assess([data], fit_bands([data], "plsec", effort="quick"))
    return time.process_time() - start


if __name__ == "__main__":
    for copies in (1, 10):
        print(f"dry run of {294 * copies} pulsars: {dry_run(copies):.1f} CPU-s", flush=True)
    for bins in (400, 4000):
        print(f"fit of {bins} bins: {quick_fit(bins):.1f} CPU-s", flush=True)
