"""`make paper` from end to end, on simulated files of real size from a server on this machine.

The pulse profiles are those of the PLSEC fits that `depth.py` left in results/benchmarks.
"""

import argparse
import os
import shlex
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import yaml
from common import OUTPUT
from loopback import serving
from simulated_sky import Pulsar, write_ft1
from tabulate import tabulate

from twinbeam.config.reader import check_config, read_config
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.statistic import deviance
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import BandParameters

CHECKOUT = Path(__file__).parents[1]
_CONFIG = CHECKOUT / "config" / "paper.yaml"
PULSARS = check_config(read_config(_CONFIG), _CONFIG).pulsars
PHOTONS = {"crab": 2_000_000, "geminga": 2_500_000, "dragonfly": 2_000_000, "vela": 4_000_000}
_FINE_BINS = 8000


def simulate(
    served: Path, name: str, view: float, truths: Sequence[BandParameters], photons: int
) -> list[np.ndarray]:
    """Write a pulsar's files, and return the expected counts in each of its bands.

    Photons fall off as 1/E². Bands that overlap must share one profile, and get the first.
    """
    settings, rng = PULSARS[name], np.random.default_rng(list(PULSARS).index(name))
    ranges = [(band.emin, band.emax or 300) for band in settings.bands]
    overlap = ranges[0][1] > ranges[1][0]
    edges = np.linspace(0, 1, _FINE_BINS + 1)
    shapes = [expected_counts(edges, band, view, "plsec", 20) for band in truths]
    shapes = [shape / shape.sum() for shape in ([shapes[0]] * 3 if overlap else shapes)]

    energy = 1 / rng.uniform(1 / 300, 1 / 0.05, rng.poisson(photons))
    phases = np.zeros(energy.size)
    for (low, high), shape in [((0, 300), shapes[0]), *zip(ranges, shapes, strict=True)]:
        rows = np.flatnonzero((energy >= low) & (energy < high))
        phases[rows] = np.interp(rng.random(rows.size), np.append(0, np.cumsum(shape)), edges)
    pulsar, files = Pulsar(settings.photons.position), settings.photons
    # The column of a pulsar that is to be refolded is wrong on purpose.
    offset = 0.3 if files.ephemeris else -settings.phase_offset
    write_ft1(served / Path(files.file[0].cached).name, pulsar, phases, 1000 * energy, rng, offset)
    if files.ephemeris:
        (served / "all.gro").write_text(pulsar.gro())
    return [
        photons * (1 / low - 1 / high) / (20 - 1 / 300) * shape.reshape(band.bins, -1).sum(axis=1)
        for band, (low, high), shape in zip(settings.bands, ranges, shapes, strict=True)
    ]


def addresses(server: str) -> dict[str, object]:
    """The settings that turn config/paper.yaml to this server."""
    crab = {"photons": {"ephemeris": {"url": f"{server}/all.gro"}}}
    folders = {
        "photon_url": server,
        "lightcurve_url": server,
        "clock_url": server,
        "kernel_urls": [server],
    }
    return {**folders, "pulsars": {"crab": crab}}


def compare(results: Path, name: str, expected: Sequence[np.ndarray]) -> dict[str, object]:
    bands = [
        read_phaseogram(results / name / f"phaseogram_{b.name}.ecsv") for b in PULSARS[name].bands
    ]
    truth = sum(deviance(*pair) for pair in zip(bands, expected, strict=True))
    return {
        "simulated": name,
        "bins": sum(band.counts.size for band in bands),
        "truth's deviance": truth,
        "fit less truth": read_fit(results / name / "fit_plsec.json").best.deviance - truth,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder, with room for 4 GB")
    folder = parser.parse_args().folder.absolute()
    (served := folder / "served").mkdir(parents=True)
    expected = {}
    for name, photons in PHOTONS.items():
        truth = read_fit(OUTPUT / f"{name}_plsec_standard_0.json").best
        bands = [band.parameters for band in truth.bands]
        expected[name] = simulate(served, name, truth.theta_a_deg, bands, photons)

    with serving(served) as server:
        (folder / "addresses.yaml").write_text(yaml.safe_dump(addresses(server)))
        options = shlex.join(
            ["--directory", str(folder), "--configfile", f"{folder}/addresses.yaml"]
        )
        # A mirror would supply the real Crab's ephemeris.
        environment, start = {**os.environ, "TWINBEAM_MIRROR": ""}, time.time()
        subprocess.run(
            ["make", "paper", f"OPTIONS={options}"], cwd=CHECKOUT, env=environment, check=True
        )
    print(f"make paper took {time.time() - start:.0f} s")
    rows = [compare(folder / "results/paper", name, expected[name]) for name in PHOTONS]
    print(tabulate(rows, "keys", "github", floatfmt=".1f"))


if __name__ == "__main__":
    main()
