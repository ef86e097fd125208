"""Our phases against those of Tempo2's fermi plugin, phase zero included. `-rP` lists them all."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from astropy.io import fits
from helpers import DATA, microseconds
from loopback import serving
from parfiles import KINDS, by_pint, par, phases_of, write_photons
from pint import observatory
from pint.config import examplefile

from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.references import Sources
from twinbeam.errors import InputError

LIMIT_US = 1.0
CLOCKS = r"leap\.sec|ut1\.dat|utc2.*|tai2tt_(tai|bipm20[12].)\.clk|gps.*|(ao|gbt|pks)2gps\.clk"
SITES = {"gbt": "time_gbt.dat", "pks": "pks2gps.clk"}
BROKEN = {
    "J1744-1134.basic.ecliptic": "needs ELAT",
    "J1923+2515_NANOGrav_9yv1.gls": "does not go with RAJ",
}
NOT_FOR_TEMPO2 = re.compile(r"(?m)^(ORBWAVE|PWEP_|SWP|PHOFF|TZRSITE\s+ssb)")
"""PINT's own terms. Such files are compared with PINT."""
LARGER_US = {
    # Tempo2 does not read STIGMA, which is Tempo's and PINT's name.
    "J0613-0200_NANOGrav_9yv1_ELL1H_STIG.gls": 4,
    "J2317+1439_ell1h_simple": 6,
    # The two programs place the GMRT 750 m apart.
    "J1909-3744.NB": 2,
    # Carried back ten years, these spin up to 170 times faster than the F0 that converts to µs.
    "ngc300nicer": 60,
    "ngc300nicernoTZR": 60,
    "waves": 30,
}
CASES = sorted((DATA / "cases/par").glob("*.par"))


@pytest.fixture(scope="module")
def runtime(tempo2, tmp_path_factory):
    """Tempo2's data, with few clock files: it takes seconds to read them all at every start."""
    source, folder = Path(os.environ["TEMPO2"]), tmp_path_factory.mktemp("t2")
    (folder / "clock").mkdir()
    clocks = [path for path in source.glob("clock/*") if re.fullmatch(CLOCKS, path.name)]
    for path in [*clocks, *(path for path in source.iterdir() if path.name != "clock")]:
        (folder / path.relative_to(source)).symlink_to(path)
    return folder


@pytest.fixture(scope="module")
def sources(runtime, tmp_path_factory):
    """Tempo2's clock files, served to PINT on loopback."""
    clocks, served = Path(os.environ["TEMPO2"], "clock"), tmp_path_factory.mktemp("clocks")
    for path in [*clocks.glob("tai2tt_bipm20*"), *(clocks / name for name in SITES.values())]:
        shutil.copy(path, served)
    shutil.copy(clocks / "gpst2utc.clk", served / "gps2utc.clk")
    index = "".join(f"{path.name} 7 ---\n" for path in served.iterdir())
    (served / "index.txt").write_text(index)
    with serving(served) as address, pytest.MonkeyPatch.context() as patch:
        for name in ("XDG_CACHE_HOME", "ASTROPY_CACHE_DIR"):
            patch.setenv(name, str(tmp_path_factory.mktemp("cache")))
        patch.setattr(observatory, "_gps_clock", None)
        patch.setattr(observatory, "_bipm_clock_versions", {})
        for site in SITES:
            patch.setattr(observatory.get_observatory(site), "_clock", None)
        yield Sources(Access(), [], address)


@pytest.fixture(scope="module")
def difference(runtime, sources, tmp_path_factory):
    """Gives the largest difference in µs for a par file's text."""
    folder = write_photons(tmp_path_factory.mktemp("photons"))

    def compare(text):
        ours, record = phases_of(text, folder, sources)
        shutil.copy(folder / "ft1.fits", folder / "t2.fits")
        command = "tempo2 -gr fermi -ft1 t2.fits -ft2 ft2.fits -f a.par -phase -graph 0 -nobs 400"
        run = subprocess.run(
            [*command.split(), "-npsr", "1"],
            cwd=folder,
            env=os.environ | {"TEMPO2": str(runtime)},
            capture_output=True,
            timeout=120,
            check=False,
        )
        theirs = fits.getdata(folder / "t2.fits", "EVENTS", memmap=False)
        assert theirs["PULSE_PHASE"].any(), (run.stdout + run.stderr)[-500:]
        return np.abs(microseconds(ours, theirs, record.frequency_hz)).max()

    return compare


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_term(difference, kind):
    print(f"{(found := difference(par(KINDS[kind]))):.2f} us")
    assert found < LIMIT_US


@pytest.mark.parametrize("path", [p for p in CASES if "stlgeo" not in p.name], ids=lambda p: p.stem)
def test_the_cases(difference, path):
    print(f"{(found := difference(path.read_text())):.2f} us")
    assert found < LIMIT_US


def comparable(text):
    """With a kernel that both have, for any date, and with what the plugin cannot do without."""
    text = re.sub(r"(?m)^\s*(EPHEM|START|FINISH)\s.*", "", text) + "\nEPHEM DE421\n"
    if "TZRMJD" not in text:
        text += "TZRMJD 56000.25\nTZRFRQ 1400\nTZRSITE coe\n"
    if not re.search(r"(?m)^(UNITS|EPHVER\s+5)", text):
        text += "UNITS TDB\n"
    return text


def test_public_files(difference, public_data, tmp_path):
    examples = Path(examplefile("waves.par")).parent
    paths = [*public_data.glob("[pe]*/*.par"), *examples.glob("*.par")]
    assert len(paths) >= 75
    write_photons(tmp_path)
    for path in sorted(paths):
        text = comparable(path.read_text())
        if path.stem in BROKEN:
            with pytest.raises(InputError, match=BROKEN[path.stem]):
                difference(text)
            continue
        if other := NOT_FOR_TEMPO2.search(text):
            ours, record = phases_of(text, tmp_path)
            found = np.abs(microseconds(ours, by_pint(text, tmp_path), record.frequency_hz)).max()
        else:
            found = difference(text)
        print(f"{found:.2f} us from {'PINT' if other else 'Tempo2'}: {path.name}")
        assert found < LARGER_US.get(path.stem, LIMIT_US), path
