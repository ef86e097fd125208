"""Event lists and ephemerides as other instruments' tools write them."""

import json

import numpy as np
import pytest
from astropy import units
from astropy.coordinates import SkyCoord, get_body_barycentric
from astropy.time import Time
from eventlists import binned, counted, event_list, pulsed, table
from helpers import DATA, edited, folded, seeds
from hypothesis import given

from twinbeam import InputError
from twinbeam.data.photons import phase_checks
from twinbeam.data.photons.selection import Cuts, select, write_selection
from twinbeam.data.timing.reader import read_ephemeris

EVENTS, EPHEMERIDES = DATA / "cases/events", DATA / "cases/ephemerides"


def test_a_cherenkov_aperture_is_about_the_target_and_not_the_pointing(tmp_path):
    path, keys = EVENTS / "dl3_cone_and_target.fits", {"radius": 0.25, "bands": [("51 GeV", None)]}
    [data], _ = counted(path, **keys)
    assert data.counts.sum() == 1658
    write_selection(select([path], Cuts(radius=0.25), phases=True), *(tmp_path / n for n in "ab"))
    centre = json.loads((tmp_path / "b").read_text())["centre"]
    assert data.meta["aperture_deg"] == pytest.approx([*centre, 0.25])

    def forget(hdus):
        for hdu in hdus:
            for key in ("RA_OBJ", "DEC_OBJ"):
                hdu.header.remove(key, ignore_missing=True)

    with pytest.raises(InputError, match="Give the photons a position"):
        counted(edited(path, tmp_path, forget), **keys)


def test_a_cut_in_phase_is_named():
    assert "only the phases 0.12 to 0.8 were kept" in counted(EVENTS / "phase_cut.fits")[1]
    phases = pulsed(3000)
    kept = phases[(np.abs(phases - 0.5) > 0.4) | (np.abs(phases - 0.3) < 0.1)]
    assert "0.2 to 0.4 and 0.9 to 0.1 were" in phase_checks.phase_cuts(kept)[0]


@given(seeds)
def test_a_pulse_without_a_background_is_no_cut(seed):
    rng = np.random.default_rng(seed)
    phases = rng.normal(0.3, rng.uniform(0.005, 0.2), rng.integers(60, 20_000)) % 1
    assert not phase_checks.phase_cuts(phases)


def test_files_with_different_phase_zeros():
    files = [EVENTS / f"own_zero_{k}.fits" for k in (1, 2)]
    assert "phase zero differs by 0.31" in counted(files, bands=[("2.2 keV", None)])[1]


@given(seeds)
def test_files_with_one_phase_zero_pass(seed):
    sizes = np.random.default_rng(seed).integers(0, 7, 12)
    found = [phase_checks.amplitudes(pulsed(5**n, seed + k), None) for k, n in enumerate(sizes)]
    assert not list(phase_checks.other_zeros([EVENTS] * 12, found))


def test_a_files_only_table_is_its_events(tmp_path):
    [data], [same] = (counted(EVENTS / f"unnamed_table{end}.fits")[0] for end in ("", ".same"))
    assert (data.counts.sum(), data.counts.tolist()) == (1500, same.counts.tolist())
    [data], _ = counted(event_list(tmp_path / "a.fits", name="PHOTONS"))
    assert data.counts.tolist() == binned(pulsed(1000))


@pytest.mark.parametrize("ephemeris", [None, EPHEMERIDES / "any.par"])
@pytest.mark.parametrize(
    ("telescope", "tool"), [(None, "PINT"), ("XMM", "barycen,"), ("NICER", "barycorr")]
)
def test_times_at_a_telescope_get_one_way_on(tmp_path, ephemeris, telescope, tool):
    path = EVENTS / "dl3_no_phase.fits"
    if telescope:
        header = {"TELESCOP": telescope, "TIMEREF": "LOCAL", "TIMESYS": "TT"}
        path = event_list(tmp_path / "a.fits", "nicer", header=header, PI=np.full(1000, 300))
    with pytest.raises(InputError, match=tool) as refusal:
        counted(path, ephemeris)
    assert "Give the pulsar an ephemeris" not in str(refusal.value)


@pytest.mark.parametrize("start", [0, 3e8])
def test_a_gti_with_timezero_may_have_relative_or_absolute_times(tmp_path, start):
    header = {"MJDREFI": 51910, "MJDREFF": 7.428703703703703e-4, "TIMEZERO": 3e8, "TSTART": 3e8}
    gti = table("GTI", {"START": [start], "STOP": [start + 4995]}, header)
    [data], _ = counted(event_list(tmp_path / "a.fits", more=[gti]))
    assert data.counts.sum() == 500


def test_photons_just_outside_their_gti_are_no_sign_of_merged_files(tmp_path):
    gti = table("GTI", {"START": [3e8 + 0.01], "STOP": [3e8 + 9989.99]})
    [data], said = counted(event_list(tmp_path / "a.fits", more=[gti]))
    assert (data.counts.sum(), said) == (998, "")


@pytest.mark.parametrize(("keys", "count"), [({}, 1000), ({"kev_offset": 0}, 500)])
def test_a_channel_width_alone_keeps_the_instruments_offset(tmp_path, keys, count):
    columns = {"PI": np.tile([40, 100], 500), "PHASE": pulsed(1000)}
    path = event_list(tmp_path / "a.fits", "nustar", **columns)
    [data], _ = counted(path, bands=[("3 keV", None)], kev_per_channel=0.04, **keys)
    assert data.counts.sum() == count


def test_jodrell_columns_that_touch():
    touching, apart = (
        read_ephemeris(EPHEMERIDES / f"rows_run_together{end}.gro").parts[0].rows
        for end in ("", ".same")
    )
    assert touching == apart


def test_a_fits_ephemeris_is_refused_as_such():
    with pytest.raises(InputError, match=r"FITS ephemerides are not read\. Give a par file"):
        read_ephemeris(EPHEMERIDES / "ephemeris_table.fits")


@pytest.mark.parametrize("days", [0.3, 400])
def test_the_error_from_a_wrong_position_has_its_true_size(tmp_path, days):
    times, header = 1e8 + np.linspace(0, days * 86400, 200), {"RA_OBJ": 150.01, "DEC_OBJ": 0.0}
    path = event_list(tmp_path / "a.fits", "nicer", 200, header, TIME=times)
    record = folded(path, EPHEMERIDES / "any.par", tmp_path)[1]
    earth = get_body_barycentric("earth", Time(56658 + times / 86400, format="mjd", scale="tdb"))
    used, right = (SkyCoord(ra, 0, unit="deg").cartesian for ra in (150.01, 150))
    delays = earth.dot(used - right).to_value(units.lsec)
    assert record.timing_error_us == pytest.approx(1e6 * np.ptp(delays) / 2, rel=0.02, abs=5)
    shift = float(" ".join(record.warnings).split("shifted by ")[1].split()[0])
    assert shift == pytest.approx(12.5 * abs(delays.mean()), abs=0.003)
