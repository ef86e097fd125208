import os
import shutil
from dataclasses import replace
from pathlib import Path

import public_files
import pytest
import yaml
from helpers import (
    CHECKOUT,
    TINY,
    closed_address,
    crab_like,
    simulated,
    twinbeam_run,
    two_pulsars,
    write_csv,
)
from hypothesis import settings
from loopback import serving

from twinbeam.cache import cache_folder
from twinbeam.config.shape_file import load_shape
from twinbeam.data.binned.phaseogram_files import read_phaseogram, write_phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.joint import fit_bands
from twinbeam.garbage import collect_rarely
from twinbeam.inference.assess import assess
from twinbeam.report.pages import tex_install

collect_rarely()
settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")
# Read now, before `_own_settings` hides the user's mirror.
_MIRROR_ONLY = replace(public_files.default_access(), offline=True)


def _require(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def public_data():
    """The folder of public Fermi-LAT files and ephemerides, each with its checksum verified."""
    try:
        public_files.fetch_all(public_files.listed(), public_files.FOLDER, _MIRROR_ONLY)
        complete = True
    except InputError:
        complete = False
    _require(complete, "needs the public Fermi-LAT files (`make test-data` fetches them, 17 MB)")
    return public_files.FOLDER


@pytest.fixture(scope="session")
def pdflatex():
    _require(tex_install.can_compile(), f"needs LaTeX ({tex_install.REMEDY})")
    return shutil.which("pdflatex")


@pytest.fixture(scope="session")
def chromium():
    programs = shutil.which("chromium"), shutil.which("chromedriver")
    _require(all(programs), "needs a browser (on Debian, install chromium and chromium-driver)")
    return programs


@pytest.fixture(scope="session")
def slurm():
    running = shutil.which("sinfo") and "SLURM_CONF" in os.environ
    _require(running, "needs a Slurm cluster named by SLURM_CONF (.ci/slurm starts one here)")


@pytest.fixture(scope="session")
def conda():
    _require(shutil.which("conda"), "needs conda (.ci/tools installs it)")


@pytest.fixture(scope="session")
def tempo2():
    ready = shutil.which("tempo2") and "TEMPO2" in os.environ
    _require(ready, "needs tempo2 on PATH, and TEMPO2 set (.ci/tools installs it)")
    return shutil.which("tempo2")


@pytest.fixture(scope="session")
def surveyed(tmp_path_factory, public_data):
    """The folder of a catalogue of one good, one faint and two bad pulsars, and its run."""
    folder = tmp_path_factory.mktemp("catalogue")
    (folder / "bad.csv").write_text("a,b")
    write_csv(folder / "crash.csv", [10, 90] * 15 + [500] * 5)
    # A stand-in for a bug: the file's header has a form that no reader expects.
    write_phaseogram(
        replace(read_phaseogram(folder / "crash.csv"), meta={"phase_offset": "x"}),
        folder / "crash.ecsv",
    )
    pulsars = [
        {"bad": {"phaseograms": "bad.csv", "title": "bad <b>"}},
        "psr j0023+0923",
        "J1846−0258",
    ]
    pulsars.append({"crash": {"phaseograms": "crash.ecsv", "phase_offset": 0.2}})
    config = {"catalogue": True, "models": ["plsec"], "fit": {"effort": "quick"}}
    (folder / "few.yaml").write_text(yaml.safe_dump(config | {"pulsars": pulsars}))
    return folder, twinbeam_run(folder, "few.yaml", "--verbose", TWINBEAM_MIRROR=str(public_data))


@pytest.fixture(scope="session")
def finished(tmp_path_factory, two_bands):
    """The folder of a whole run of `two_pulsars`, and the run."""
    folder = tmp_path_factory.mktemp("a folder")
    write_csv(folder / "counts.csv", two_bands[1].counts)
    write_csv(folder / "more.csv", two_bands[0].counts)
    (folder / "mine.yaml").write_text(yaml.safe_dump(two_pulsars(), sort_keys=False))
    run = twinbeam_run(folder, "mine.yaml")
    assert run.returncode == 0, run.stdout[-5000:]
    return folder, run


@pytest.fixture(scope="session", autouse=True)
def _own_settings(tmp_path_factory):
    """No mirror or clock file of the user's, and a way only to this machine's servers."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("TWINBEAM_MIRROR", raising=False)
        patch.delenv("TWINBEAM_OFFLINE", raising=False)
        patch.setenv("TWINBEAM_CACHE", str(cache_folder()))  # Jobs then compile the kernel once.
        for name in ("XDG_CACHE_HOME", "ASTROPY_CACHE_DIR"):
            patch.setenv(name, str(tmp_path_factory.mktemp("cache")))
        patch.setenv("no_proxy", "127.0.0.1,localhost")
        for name in ("http_proxy", "https_proxy"):
            patch.setenv(name, closed_address())
        yield


@pytest.fixture
def tiny_effort(monkeypatch):
    """Make `quick` a token search, for tests of everything but depth."""
    monkeypatch.setitem(EFFORTS, "quick", TINY)


@pytest.fixture(scope="session")
def two_bands():
    return [
        simulated("low", crab_like(), bins=60, seed=1),
        simulated("high", crab_like(ln_n0=149.0, background=40.0), bins=48, seed=2),
    ]


@pytest.fixture(scope="session")
def fits(two_bands):
    """A token fit of `two_bands` for each model."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(EFFORTS, "quick", TINY)
        return {model: fit_bands(two_bands, model, effort="quick") for model in ("plsec", "mlp")}


@pytest.fixture(scope="session")
def assessed(two_bands, fits):
    """The same, with token profiles and tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(EFFORTS, "quick", TINY)
        return {model: assess(two_bands, fit) for model, fit in fits.items()}


@pytest.fixture(scope="session")
def own_shapes(tmp_path_factory):
    """The file of two shapes, which are loaded. `cutoff` is PLSEC, written as a user would."""
    path = tmp_path_factory.mktemp("shapes") / "mine.py"
    manual = (CHECKOUT / "docs/extensions.md").read_text().split("```python\n")[1].split("```")[0]
    cutoff = "def cutoff(psi, radius, beta=(0.5, 20)):\n    return -((psi / radius) ** beta)\n"
    path.write_text(manual + cutoff)
    for name in ("ring", "cutoff"):
        load_shape(name, path)
    return path


@pytest.fixture
def mirrored(public_data, tmp_path, monkeypatch):
    monkeypatch.setenv("TWINBEAM_MIRROR", str(public_data))
    monkeypatch.setattr("twinbeam.api.loading.cache_folder", lambda: tmp_path / "cache")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def server(tmp_path):
    """Serve a new folder on loopback; give the folder and its address."""
    folder = Path(tmp_path, "served")
    folder.mkdir()
    with serving(folder) as address:
        yield folder, address
