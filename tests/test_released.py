"""The two promises: what a release stored still opens, and what it offered still works."""

import json
from functools import partial

import interface
import numpy as np
import pytest
import yaml
from astropy.io import fits
from astropy.table import Table
from helpers import DATA, edited, write_csv

import twinbeam
from twinbeam.cli import main
from twinbeam.config.reader import check_config, read_config
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.files import read_json
from twinbeam.fit.effort import EFFORTS
from twinbeam.fit.fit_file import read_fit, write_fit
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.goodness.record import Goodness
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.paper.geometry_search_record import read_solution, write_solution
from twinbeam.inference.paper.reproduction import Reproduction
from twinbeam.records import FORMAT_VERSION, read_record, write_record
from twinbeam.report.pages import tex_install

pytestmark = pytest.mark.usefixtures("tiny_effort")
RELEASED = DATA / "released"
RECORDS = {
    "fit": (read_fit, write_fit),
    "intervals": (
        lambda path: Estimate.read(path.with_name("fit_plsec.json"), path),
        lambda found, path: found.write(path.with_name("fit.json"), path),
    ),
    "goodness": (partial(read_record, Goodness), write_record),
    "published": (read_solution, write_solution),
    "reproduction": (partial(read_record, Reproduction), write_record),
}
STORED = sorted(path for path in RELEASED.rglob("*") if path.is_file())
OFFERED = yaml.safe_load((interface.FOLDER / "d4f5c55.yaml").read_text())


def leaves(value, place=()):
    if not (value and isinstance(value, dict | list)):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, inner in items for at, leaf in leaves(inner, (*place, key)).items()}


@pytest.mark.parametrize("path", STORED, ids=lambda path: str(path.relative_to(RELEASED)))
def test_every_stored_file_opens_whole(path, tmp_path):
    if path.suffix == ".yaml":
        assert list(check_config(read_config(path), path).pulsars) == ["crab"]
    elif path.name.startswith("draws"):
        stored, fit = Table.read(path), twinbeam.load_fit(path.with_name("fit_plsec.json"))
        assert all(np.array_equal(fit.draws()[name], stored[name]) for name in stored.colnames)
    elif path.name == "with_exposure.ecsv":
        stored, data = Table.read(path), read_phaseogram(path)
        assert np.allclose(data.exposure, stored["relative_exposure"], rtol=1e-12, atol=0)
        assert np.allclose(data.counts * data.exposure, stored["counts"], rtol=1e-12, atol=0)
    elif path.suffix == ".ecsv":
        data = read_phaseogram(path)
        assert data.simulated
        assert np.array_equal(data.counts, Table.read(path)["counts"])
    elif path.name == "comparison.json":  # twinbeam only writes this one.
        stored, fit = read_json(path, FORMAT_VERSION), read_fit(path.with_name("fit_plsec.json"))
        assert stored["deviance"]["plsec"] == fit.best.deviance
        assert stored["search_scatter"] >= fit.scatter
    else:
        read, write = RECORDS[path.stem.split("_")[0]]
        write(read(path), copy := tmp_path / path.name)
        stored, again = (leaves(json.loads(each.read_text())) for each in (path, copy))
        for place, value in stored.items():
            wanted = pytest.approx(value, rel=1e-12) if isinstance(value, float) else value
            assert again[place] == wanted or "version" in place[0], place


@pytest.mark.parametrize("release", ["7147afb", "version1", "d4f5c55", "d4f5c55/physical"])
def test_a_stored_fit_comes_with_its_data_and_intervals(release):
    fit = twinbeam.load_fit(RELEASED / release / "fit_plsec.json")
    assert len(set(fit.intervals()["band"]) - {"joint"}) == len(fit.profile.bands) > 0


def test_a_stored_solution_keeps_its_numbers():
    """Today's model must give the stored deviance, or `load_fit` would part it from its data."""
    for folder in ("", "published", "physical"):
        path = interface.STORED / folder / "fit_plsec.json"
        stored, fit = json.loads(path.read_text()), twinbeam.load_fit(path)
        assert (fit.deviance, fit.theta_a_deg) == (stored["deviance"], stored["theta_a_deg"])
        assert fit.flags == stored["flags"]
        assert np.sum(fit.curves()["residual"] ** 2) == pytest.approx(fit.deviance, abs=1.5)
    sampling = json.loads(path.with_name("intervals_plsec.json").read_text())["sampling"]
    assert fit.ln_evidence == (sampling["ln_evidence"], sampling["ln_evidence_error"])


def lost(offered, present):
    """The facts of a release that hold no more."""
    gone = {name: set(facts) - set(present.get(name, ())) for name, facts in offered.items()}
    return {name: facts for name, facts in gone.items() if facts or name not in present}


def test_the_python_names_of_d4f5c55():
    assert lost(OFFERED["python"], interface.python_names()) == {}


def test_the_command_options_of_d4f5c55():
    assert lost(OFFERED["commands"], interface.command_options()) == {}


def test_the_config_keys_of_d4f5c55():
    assert lost(OFFERED["config"], interface.config_keys()) == {}
    path = interface.FOLDER / "every_name.yaml"
    config = check_config(given := read_config(path), path)
    for key in ("fixed", "shared"):
        form = config.fit_settings(key).form
        assert set(getattr(form, key)) == set(given["pulsars"][key]["fit"][key])


@pytest.mark.parametrize("analysis", interface.TARGETS)
def test_the_targets_and_result_paths_of_d4f5c55(analysis, tmp_path):
    """Each target still makes each of its files, and each file can be asked for by its path."""
    paths = {
        f"{key.partition(' makes ')[2]}/{name}"
        for key, names in OFFERED[analysis].items()
        for name in names
    }
    made, rules = interface.result_paths(analysis, tmp_path, sorted(paths))
    if analysis == "everything" and not tex_install.can_compile():
        for target in ("all", "free"):
            made[f"{target} makes results/everything"].append("manuscript.pdf")
    assert lost(OFFERED[analysis], made) == {}
    if analysis == "everything":
        assert rules >= {"fit_model", "search_model"}, "docs/cluster.md gives them to --set-threads"


@pytest.fixture
def folder(tmp_path, monkeypatch, two_bands):
    monkeypatch.chdir(tmp_path)
    for data in two_bands:
        write_csv(tmp_path / f"{data.name}.csv", data.counts)
    for effort in ("standard", "thorough"):
        monkeypatch.setitem(EFFORTS, effort, EFFORTS["quick"])
    return tmp_path


def test_the_python_interface_of_7147afb(folder):
    profile = twinbeam.load_phaseograms("high.csv", name="Mine")
    assert (profile.name, profile.bands, profile.simulated) == ("Mine", ["high"], False)
    assert profile.plot(path="counts.png").axes
    assert [path.is_file() for path in profile.save(folder="data")] == [True]
    search = {"effort": "quick", "seed": 1, "threads": 1, "progress": False}
    form = {"pairs": 1, "elliptical": False, "moving_axis": False, "complexity": "simple"}
    form |= {"degrees": {"eta": 0}, "fixed": {"gamma": 2}, "shared": ["rho"]}
    fit, other = (
        twinbeam.fit_beams(profile=profile, model=model, **search, **form)
        for model in ("plsec", "mlp")
    )
    comparison = twinbeam.compare(first=fit, second=other)
    assert comparison.two_delta_ln_l == other.deviance - fit.deviance
    assert 0 <= comparison.p_value <= 1
    assert comparison.verdict in ("plsec", "mlp", "undecided")
    fit = fit.with_intervals(threads=1, progress=False)
    loaded = twinbeam.load_fit(path=fit.save(folder="saved"), profile=profile)
    assert (loaded.model, loaded.theta_a_deg, loaded.flags) == ("plsec", fit.theta_a_deg, fit.flags)
    assert loaded.profile.bands == profile.bands
    assert len(loaded.intervals()) == len(fit.intervals()) > 0
    assert fit.simulate(seed=1).simulated
    assert fit.plot(path="fit.png", kind="profile").axes
    assert all(fit.plot(kind=kind).axes for kind in ("geometry", "tracks", "dominance", "skymap"))
    kinds = twinbeam.Profile, twinbeam.Fit, twinbeam.Comparison
    for result, kind in zip((profile, fit, comparison), kinds, strict=True):
        assert isinstance(result, kind)
        assert len(result.to_table()) == len(result.to_pandas()) > 0
        assert "Mine" in str(result)
    assert issubclass(twinbeam.InputError, ValueError)


def test_the_fit_command_of_7147afb(folder, own_shapes):
    def fitted(words, *more):
        assert main(["fit", "--complexity", "bare", "--out", "f", *words.split(), *more]) == 0
        return read_fit(folder / "f")

    fit = fitted("high.csv --model cutoff --effort thorough --seed 3 --shapes", str(own_shapes))
    assert (fit.model, fit.effort, fit.seed) == ("cutoff", "thorough", 3)
    form = fitted("high.csv --model plsec --elliptical --moving-axis --degree eta=1").form
    assert (form.elliptical, form.moving_axis, form.degrees["eta"]) == (True, True, 1)
    form = fitted("low.csv high.csv --model plsec --pairs 1 --fix gamma=3 --share rho").form
    assert (form.fixed["gamma"], form.shared) == (3, ("rho",))
    fitted("high.csv --model mlp --threads 1 --intervals i --goodness g")
    assert (
        read_record(Intervals, folder / "i").deviance
        == read_record(Goodness, folder / "g").joint.deviance
    )


def test_the_other_commands_of_7147afb(folder, capfd):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert twinbeam.__version__ in capfd.readouterr().out
    assert main(["init", "own.yaml", "--pulsar", "B1706-44"]) == 0
    assert "J1709-4429" in (folder / "own.yaml").read_text()
    assert main(["run", "example", "--dry-run", "--cores", "1"]) == 0
    assert "fit_plsec.json" in "".join(capfd.readouterr())


def add_weights(hdus):
    events = hdus["EVENTS"]
    weights = fits.Column("W", "E", array=np.full(len(events.data), 0.5))
    hdus["EVENTS"] = fits.BinTableHDU.from_columns(events.columns + weights, events.header)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_ways_to_real_data_of_7147afb(folder, public_data, monkeypatch):
    monkeypatch.setenv("TWINBEAM_MIRROR", str(public_data))
    monkeypatch.setenv("TWINBEAM_OFFLINE", "1")
    monkeypatch.setattr("twinbeam.api.loading.cache_folder", lambda: folder / "cache")
    binning = {"bands": [("100 MeV", 1), (1, None)], "bins": 25}
    assert len(twinbeam.load_pulsar(name="J1709-4429", **binning).to_table()) == 50
    ft1, ft2 = (public_data / f"photons/crab_{kind}.fits.gz" for kind in ("ft1", "ft2"))
    ft1 = edited(ft1, folder, add_weights)
    par = public_data / "ephemerides/crab_2008.par"
    files = {"photons": ft1, "ephemeris": par, "spacecraft": ft2}
    profile = twinbeam.fold_photons(**files, **binning, radius=3, weight_column="W", name="Crab")
    assert (profile.name, len(profile.to_table())) == ("Crab", 50)
    words = ["fold", ft1, "--ephemeris", par, "--spacecraft", ft2, "--out", "a.fits", "--offline"]
    words = [*map(str, words), "--method", "fast", "--bins", "50", "--plot", "a.png"]
    assert main([*words, "--weight-column", "W"]) == 0
    assert np.ptp(fits.getdata("a.fits", "EVENTS")["PULSE_PHASE"]) > 0.99
    assert (folder / "a.png").is_file()
