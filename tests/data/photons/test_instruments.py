"""Photons of Cherenkov and X-ray telescopes, and several ephemerides."""

import json

import numpy as np
import pytest
import yaml
from astropy import units
from astropy.io import fits
from eventlists import HEADERS, binned, counted, event_list, pulsed
from helpers import DATA, twinbeam_run

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.photons.selection import Cuts, select
from twinbeam.data.photons.selection_notes import read_selection
from twinbeam.errors import InputError
from twinbeam.report.labels import data_label, energy_label

PHASES = pulsed(1000)
PI = {"format": "J", "array": np.arange(1, 1001), "unit": "chan"}
F0, F1, EPOCH = 29.6, -3.7e-10, 60000


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.evt"


def par_file(path, more="", f0=F0):
    spin = f"F0 {f0}\nF1 {F1}\nPEPOCH {EPOCH}\nUNITS TDB\nEPHEM DE421\nCLK TT(TAI)\n"
    path.write_text(f"PSRJ J0534+2200\nRAJ 05:34:31.97\nDECJ 22:00:52.1\n{spin}{more}")
    return path


def turns(kind, seconds, f0=F0):
    """A barycentric spin-down, in extended precision."""
    days = np.longdouble(HEADERS[kind]["MJDREFI"] - EPOCH) + HEADERS[kind]["MJDREFF"]
    since = seconds + days * 86400
    return ((np.longdouble(str(f0)) * since + F1 * since**2 / 2) % 1).astype(float)


def test_a_cherenkov_event_list():
    rows = fits.getdata(DATA / "cases/events/dl3_phase.fits", "EVENTS")
    bands = [(0.1, None), ("0.05 TeV", 100 * units.GeV)]
    (whole, part), said = counted(DATA / "cases/events/dl3_phase.fits", bands=bands)
    assert (whole.counts.tolist(), said) == (binned(rows["PHASE"]), "")
    chosen = (rows["ENERGY"] >= 0.05) & (rows["ENERGY"] < 0.1)
    assert part.counts.tolist() == binned(rows["PHASE"][chosen])


@pytest.mark.parametrize(
    ("kind", "header", "keys", "channels"),
    [
        ("nicer", {}, {}, (300, 800)),
        ("nustar", {}, {}, (35, 160)),
        ("ixpe", {}, {}, (75, 200)),
        ("nicer", {"TELESCOP": "Other"}, {"kev_per_channel": 0.02, "kev_offset": 1}, (100, 350)),
        ("nicer", {}, {"kev_per_channel": 0.1, "energy_column": "pi"}, (30, 80)),
    ],
)
def test_three_to_eight_kev_in_channels(path, kind, header, keys, channels):
    event_list(path, kind, header=header, PI=PI, PHASE=PHASES)
    [data], _ = counted(path, bands=[("3 keV", "8 keV")], **keys)
    assert data.counts.tolist() == binned(PHASES[channels[0] - 1 : channels[1] - 1])
    assert data_label(data) == "3–8 keV"


@pytest.mark.parametrize(
    ("kind", "columns", "keys", "mev"),
    [
        ("dl3", {"ENERGY": {}}, {}, 1e6),
        ("dl3", {"ENERGY": {"unit": "TEV"}}, {}, 1e6),
        ("dl3", {"reco": {}}, {"energy_column": "RECO", "energy_unit": "gev"}, 1e3),
        ("nicer", {"energy": {"unit": "eV"}}, {}, 1e-6),
        ("nicer", {"PI": {"unit": "eV"}}, {}, 1e-6),
        ("nicer", {"ENERGY": {}, "PI": {}}, {}, 1e-5),
        ("lat", {"ENERGY": {"unit": "mev"}}, {}, 1),
    ],
)
def test_units_of_energy(path, kind, columns, keys, mev):
    values = {"format": "E", "array": np.arange(1, 1001)}
    event_list(path, kind, PHASE=PHASES, **{k: values | v for k, v in columns.items()})
    assert counted(path, bands=[(0, f"{100.5 * mev} MeV")], **keys)[0][0].counts.sum() == 100


@pytest.mark.parametrize(
    ("columns", "keys", "message"),
    [
        ({"PHA": PI}, {}, "PHA holds channels.*kev_per_channel"),
        ({"ENERGY": PHASES}, {}, "ENERGY has no unit. Give energy_unit"),
        ({"X": PHASES}, {}, "no column ENERGY or PI. Name one as energy_column"),
        ({"PI": PI}, {"phase_column": "PHAZE"}, "Did you mean PHASE"),
        ({"PI": PI}, {"radius": 0.1}, "neither RA and DEC nor sky pixels"),
        ({"PI": PI}, {"event_class": "source"}, "no column EVENT_CLASS"),
        ({"PI": PI}, {"bands": [(2, 8)]}, "it is 2-8 GeV, and the photons have 0.01-10 keV"),
        ({"PI": PI}, {"kev_offset": 1}, "Give kev_per_channel too"),
        ({"PI": PI}, {"energy_unit": "Hz"}, "not a unit of energy"),
    ],
)
def test_what_cannot_be_guessed(path, columns, keys, message):
    with pytest.raises(InputError, match=message):
        counted(event_list(path, "nicer", PHASE=PHASES, **columns), **keys)


def test_photons_that_share_a_frame_and_a_channel_are_not_repeats(path):
    frames = {"TIME": 3e8 + np.arange(1000) // 2, "PHASE": np.repeat(PHASES[:500], 2)}
    event_list(path, "nicer", PI={"format": "J", "array": np.full(1000, 100)}, **frames)
    for files in ([path], [path, path]):
        [data], said = counted(files, bands=None)
        assert data.counts.sum() == 1000
        assert "500 of 1000 photons share their time and energy" in said


def test_a_flare_in_one_frame_is_no_marker(path):
    rows = np.maximum(np.arange(1000), 30)
    event_list(path, "nicer", TIME=3e8 + rows, PHASE=PHASES[rows], PI=PI)
    assert counted(path, bands=None)[0][0].counts.sum() == 1000


def test_an_aperture_in_sky_pixels(path):
    x, y = np.random.default_rng(0).uniform(-100, 100, (2, 1000))
    header = {"RA_OBJ": 83.0, "DEC_OBJ": 60.01}
    for column, (kind, value, step) in {4: ("RA---TAN", 83, -1), 5: ("DEC--TAN", 60, 1)}.items():
        keys = {"TCTYP": kind, "TCRVL": value, "TCRPX": 300.5, "TCDLT": step * 1e-3}
        header |= {f"{key}{column}": v for key, v in keys.items()}
    event_list(path, "ixpe", header=header, PI=PI, PHASE=PHASES, X=x + 300.5, Y=y + 300.5)
    [data], _ = counted(path, bands=None, radius=0.05)
    assert data.counts.tolist() == binned(PHASES[np.hypot(x, y - 10) < 50])
    [data], _ = counted(path, bands=None, radius=0.03, position=(83.1, 60))
    assert data.counts.tolist() == binned(PHASES[np.hypot(x + 50, y) < 30])


@pytest.mark.parametrize("lacks", [{"TIME": None}, {"header": {"MJDREFI": None}}])
def test_phases_need_no_dates(path, lacks):
    event_list(path, "dl3", ENERGY=np.ones(1000), PHASE=PHASES, **lacks)
    assert counted(path)[0][0].counts.tolist() == binned(PHASES)
    with pytest.raises(InputError, match="Remove tmin"):
        counted(path, tmin=55000)


def test_times_in_days(path):
    days = {"array": 10 + np.arange(1000) / 100, "unit": "d"}
    header = {"TIMEUNIT": "d", "TIMEZERO": 4.005}
    event_list(path, "dl3", header=header, TIME=days, ENERGY=np.ones(1000), PHASE=PHASES)
    assert select([path], Cuts(tmin=52721, tmax=52722)).columns["TIME"].size == 100


@pytest.mark.parametrize(
    ("kind", "unit", "labels"),
    [
        ("nicer", "keV", ("2–", ">", "keV")),
        ("dl3", "TeV", ("2–", ">", "TeV")),
        ("lat", "GeV", ("0.1–", ">", "GeV")),
    ],
)
def test_automatic_bands_follow_the_photons(path, kind, unit, labels):
    energies = {"array": np.geomspace(2.05, 9, 20_000), "unit": unit}
    event_list(path, kind, 20_000, ENERGY=energies, PULSE_PHASE=pulsed(20_000))
    bands, _ = counted(path, bands=None)
    assert sum(data.counts.sum() for data in bands) == 20_000
    assert len(bands) == (2 if kind == "lat" else 3)
    first, last = data_label(bands[0]), data_label(bands[-1])
    assert (first[: len(labels[0])], last[0], last[-3:]) == labels


def test_labels_from_kev_to_tev():
    bands = [(3e-7, 1e-5), (0, 2e-6), (1e-3, 0.03), (0.05, 0.1), (100, 1000), (1500, None)]
    wanted = ["0.3–10 keV", "0–2 keV", "1–30 MeV", "0.05–0.1 GeV", "100–1000 GeV", ">1.5 TeV"]
    assert [energy_label(*band) for band in bands] == wanted


@pytest.mark.parametrize(
    ("kind", "header", "name"),
    [
        ("nicer", {"TIMEZERO": -1.0}, "EVENTS"),
        ("nustar", {"HDUCLAS1": "EVENTS", "PLEPHEM": "JPL-DE200"}, "OTHER_NAME"),
        ("ixpe", {"TIMEREF": None, "TREFPOS": "BARYCENTER"}, "EVENTS"),
    ],
)
def test_barycentred_times_are_folded(path, tmp_path, monkeypatch, kind, header, name):
    monkeypatch.setenv("TWINBEAM_OFFLINE", "1")
    seconds = (EPOCH - HEADERS[kind]["MJDREFI"]) * 86400 + 1e5 * PHASES
    # A pointing is not the position for which the times were corrected.
    header = header | {"RA_NOM": 83.7, "DEC_NOM": 22, "RA_OBJ": 83.633208, "DEC_OBJ": 22.014472}
    event_list(path, kind, header=header, name=name, TIME=seconds, PI=PI)
    par = par_file(tmp_path / "a.par", "START 59000\nFINISH 61000")
    [data], said = counted(path, par, bands=[(0, None)])
    assert data.counts.tolist() == binned(turns(kind, seconds + header.get("TIMEZERO", 0)))
    assert ("barycentred with DE200" in said) == ("PLEPHEM" in header)
    assert "corrected for a position" not in said


def test_a_telescopes_own_times_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"dl3_phase\.fits: .*PINT.*or give no ephemeris"):
        counted(DATA / "cases/events/dl3_phase.fits", par_file(tmp_path / "a.par"))


def test_x_rays_and_two_par_files_through_the_workflow(tmp_path, server):
    served, address = server
    seconds = (EPOCH - 56658) * 86400 + np.sort(PHASES) * 5 * 86400
    late = seconds / 86400 + 56658.00077759 > EPOCH + 2
    event_list(tmp_path / "a.evt", "nicer", TIME=seconds, PI=PI)
    par_file(tmp_path / "p_1.par", f"START 59000\nFINISH {EPOCH + 2}")
    par_file(served / "p_2.par", f"START {EPOCH + 2}\nFINISH 61000", f0=29.7)
    photons = {"file": "a.evt", "ephemeris": ["p_*.par", f"{address}/p_2.par"]}
    config = {
        "pulsars": {"x": {"photons": photons}},
        "kernel_urls": [address],
        "clock_url": address,
    }
    (tmp_path / "x.yaml").write_text(yaml.safe_dump(config))
    folder = tmp_path / "results/x/x"
    run = twinbeam_run(tmp_path, "x.yaml", "results/x/x/phaseogram_all.ecsv")
    assert run.returncode == 0, run.stdout[-3000:]
    data = read_phaseogram(folder / "phaseogram_all.ecsv")
    wanted = np.where(late, turns("nicer", seconds, 29.7), turns("nicer", seconds))
    assert (data.counts.tolist(), data_label(data)) == (binned(wanted), ">0.01 keV")
    assert json.loads((folder / "folding.json").read_text())["ephemeris"] == "p_1.par, p_2.par"
    assert read_selection(folder / "selection.json").sentences == ["energies are 0.01 keV x PI"]
