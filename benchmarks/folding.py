"""Speed, accuracy and memory of folding, on simulated photons that span 14 years."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml
from astropy.io import fits
from loopback import serving
from simulated_sky import Pulsar, write_ft1
from tabulate import tabulate

from twinbeam.data.fits_file import open_fits
from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.fold import Options, fold
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.data.timing.record import Method
from twinbeam.data.timing.references import Sources

PULSAR = Pulsar((83.6331, 22.0145))
GLITCHES = "".join(
    f"GLEP_{k} {54000.3 + 1000 * k}\nGLPH_{k} 0.{k}\nGLF0_{k} 2e-5\nGLF1_{k} -1e-13\n"
    f"GLF0D_{k} 1e-6\nGLTD_{k} {3 * k}\n"
    for k in range(1, 6)
)
WAVES = "WAVE_OM 0.00125\n" + "".join(
    f"WAVE{k} {0.1 / k**2} {-0.05 / k**2}\n" for k in range(1, 41)
)
WIDE_ORBIT = "BINARY DD\nPB 12.3\nA1 9.2\nECC 0.3\nOM 40\nT0 56001.2\nM2 0.3\nSINI 0.99\n"
TIGHT_ORBIT = "BINARY ELL1\nPB 0.1\nA1 0.04\nTASC 56000.03\nEPS1 1e-5\nEPS2 -2e-5\n"
_SAMPLE = 4000


def write_photons(path: Path, count: int) -> None:
    rng = np.random.default_rng(0)
    write_ft1(path, PULSAR, rng.normal(0, 0.1, count) % 1, 50 / rng.uniform(1e-3, 1, count), rng)


def timed_fold(photons: Path, ephemeris: Path, method: Method) -> tuple[np.ndarray, float]:
    """From the file on disk to the phases in memory, with the check against PINT."""
    timing, start = read_ephemeris(ephemeris), time.process_time()
    with open_fits(photons) as file:
        _, phases, record = fold(file, timing, Options(Sources(Access(offline=True)), (), method))
    assert record.method == method
    return phases, time.process_time() - start


def against_pint(folder: Path) -> None:
    write_photons(million := folder / "million.fits", 1_000_000)
    with fits.open(million) as hdus:
        rows = np.sort(np.random.default_rng(1).choice(len(hdus[1].data), _SAMPLE, replace=False))
        hdus[1].data = hdus[1].data[rows]
        hdus.writeto(sample := folder / "sample.fits")
    kinds = {
        "par, spin-down only": PULSAR.par(),
        "par, 5 glitches and 40 WAVE terms": PULSAR.par() + GLITCHES + WAVES,
        "par, 12-day binary": PULSAR.par() + WIDE_ORBIT,
        "par, 2.4-hour binary": PULSAR.par() + TIGHT_ORBIT,
        "Jodrell Bank, 167 rows": PULSAR.gro(),
    }
    table, per_photon = [], None
    for kind, text in kinds.items():
        (path := folder / "ephemeris").write_text(text)
        exact, seconds = timed_fold(sample, path, "pint")
        # Starting on each Jodrell row would count against PINT 250 times over.
        per_photon = per_photon if "Jodrell" in kind else seconds / _SAMPLE
        fast, seconds = timed_fold(million, path, "fast")
        miss = np.abs((fast[rows] - exact + 0.5) % 1 - 0.5).max() / PULSAR.spin[0]
        table.append([kind, 1e6 * miss, 1e6 * per_photon, seconds, 1e6 * per_photon / seconds])
    headers = ["ephemeris", "largest difference (µs)", "PINT (s)", "fast (s)", "ratio"]
    print(tabulate(table, headers, "github", floatfmt=("", ".2f", ".0f", ".2f", ".0f")))


def through_the_workflow(folder: Path, count: int) -> None:
    """Download, select and fold. The memory is that of the largest process."""
    (served := folder / "served").mkdir(parents=True)
    (served / "a.par").write_text(PULSAR.par())
    # Made elsewhere, since a child would inherit this process's peak memory.
    script = f"import folding, sys; folding.write_photons(sys.argv[1], {count})"
    subprocess.run([sys.executable, "-c", script, served / "a.fits"], cwd=sys.path[0], check=True)
    with serving(served) as server:
        photons = {"file": f"{server}/a.fits", "ephemeris": f"{server}/a.par", "radius": 3}
        pulsar = {"photons": photons, "bands": [{"name": "all", "emin": 0.1, "bins": 100}]}
        (folder / "a.yaml").write_text(yaml.safe_dump({"pulsars": {"p": pulsar}}))
        command = [sys.executable, "-m", "twinbeam", "run", "a.yaml", "results/a/p/folding.json"]
        start = time.time()
        job = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(job.pid, 0)
    assert status == 0
    print(
        f"{count} photons in {(served / 'a.fits').stat().st_size / 1e6:.0f} MB:"
        f" {time.time() - start:.1f} s, {usage.ru_maxrss / 1024:.0f} MB of memory"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for count in (4_000, 400_000, 4_000_000):
            through_the_workflow(Path(folder, str(count)), count)
        against_pint(Path(folder))


if __name__ == "__main__":
    main()
