"""The workflow's check against 3PC, on sound and spoilt files from a server on this machine.

The Crab's and Geminga's photons are real, and come from TWINBEAM_MIRROR. Vela's are simulated.
"""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import yaml
from astropy.io import fits
from loopback import serving
from simulated_sky import Pulsar, draw_from_lightcurve, write_ft1

from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.data.remote.fetch import find_in_mirror
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.records import read_record

CRAB, GEMINGA, VELA = "J0534+2200", "J0633+1746", "J0835-4510"
_GEMINGA_PAR = Path(__file__).parents[1] / "config/ephemerides/geminga_2008.par"
_COLUMN_FAULTS: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "sound": lambda phase, _: phase,
    "marker_minus_one": lambda phase, when: np.where(when > 0.98, -1, phase),
    "marker_zero": lambda phase, when: np.where(when > 0.999, 0, phase),
    "not_finite": lambda phase, when: np.where(when > 0.98, np.nan, phase),
    "constant": lambda phase, _: 0 * phase + 0.5,
    "another_zero": lambda phase, _: (phase + 0.03) % 1,
    "two_zeros": lambda phase, when: (phase + 0.02 * (when > 0.5)) % 1,
    "orbit_left_out": lambda phase, when: (phase + 0.005 * np.sin(1e5 * when)) % 1,
    "glitch_left_out": lambda phase, when: (phase + 1e3 * np.maximum(when - 0.8, 0)) % 1,
}
"""From the phases, and the photons' times from 0 to 1."""


def pulsars(served: Path, server: str, photons: int) -> dict[str, dict[str, object]]:
    """Write the files, and give the config's section for each."""
    lightcurves = map(lightcurve_file, (CRAB, GEMINGA, VELA))
    for name in (*lightcurves, "crab_ft1.fits.gz", "crab_2008.par", "geminga_ft1.fits"):
        shutil.copyfile(find_in_mirror(name, Path(os.environ["TWINBEAM_MIRROR"])), served / name)
    crab = {"file": f"{server}/crab_ft1.fits.gz", "ephemeris": f"{server}/crab_2008.par"}
    geminga = {"file": f"{server}/geminga_ft1.fits", "ephemeris": str(_GEMINGA_PAR)}
    real = {
        "crab_sound": (CRAB, crab, {}),
        "crab_tcb_as_tdb": (CRAB, crab, {"UNITS": "TDB"}),
        "geminga_sound": (GEMINGA, geminga, {}),
        "geminga_f0_off": (GEMINGA, geminga, {"F0": "4.21756682574"}),
        "geminga_no_f1": (GEMINGA, geminga, {"F1": None}),
        "geminga_as_vela": (VELA, geminga, {}),
    }
    found: dict[str, dict[str, object]] = {
        name: {"check_against": psr, "photons": {**files, "radius": 3, "par_overrides": changes}}
        for name, (psr, files, changes) in real.items()
    }
    rng, sound = np.random.default_rng(0), served / "sound.fits"
    drawn = draw_from_lightcurve(served / lightcurve_file(VELA), photons, rng)
    write_ft1(sound, Pulsar((128.8359, -45.1764)), *drawn, rng)
    for name, spoil in _COLUMN_FAULTS.items():
        with fits.open(sound, memmap=False) as hdus:
            events = hdus["EVENTS"].data
            when = (events["TIME"] - events["TIME"][0]) / np.ptp(events["TIME"])
            events["PULSE_PHASE"] = spoil(events["PULSE_PHASE"], when)
            hdus.writeto(served / f"vela_{name}.fits")
        found[f"vela_{name}"] = {"title": "Vela", "photons": {"file": f"{server}/vela_{name}.fits"}}
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder")
    parser.add_argument("--photons", type=int, default=400_000, help="of the simulated Vela")
    options = parser.parse_args()
    (served := options.folder / "served").mkdir(parents=True)
    with serving(served) as server:
        listed = pulsars(served, server, options.photons)
        config = dict.fromkeys(("lightcurve_url", "catalogue_url", "clock_url"), server)
        config |= {"kernel_urls": [server], "pulsars": listed}
        (options.folder / "spoilt.yaml").write_text(yaml.safe_dump(config))
        run = subprocess.run(
            [sys.executable, "-m", "twinbeam", "run", "spoilt.yaml", "selfcheck", "-k", "-c1"],
            cwd=options.folder,
            env={**os.environ, "TWINBEAM_MIRROR": ""},
            capture_output=True,
            text=True,
            check=False,
        )
    for line in (run.stdout + run.stderr).splitlines():
        if line.startswith(("warning:", "error:")):
            print(line)
    for name in listed:
        record = options.folder / "results/spoilt" / name / "selfcheck.json"
        print(f"\n{name}: {read_record(SelfCheck, record) if record.is_file() else 'refused'}")


if __name__ == "__main__":
    main()
