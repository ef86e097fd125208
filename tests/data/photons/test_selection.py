import gzip
import json

import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.time import Time, TimeDelta
from helpers import edited, pint_photons, seeds
from hypothesis import given

from twinbeam.data import fits_file
from twinbeam.data.photons.binning import bin_photons
from twinbeam.data.photons.events import to_mjd
from twinbeam.data.photons.good_times import within
from twinbeam.data.photons.selection import Cuts, select, write_selection
from twinbeam.errors import InputError

CRAB = (83.6331, 22.0145)


@pytest.fixture
def crab(public_data):
    return public_data / "photons/crab_ft1.fits.gz"


@pytest.fixture
def geminga(public_data):
    return public_data / "photons/geminga_ft1.fits"


def times(paths, **cuts):
    return select(paths, Cuts(**cuts)).columns["TIME"]


def test_the_crab_has_1070_photons_within_three_degrees(crab):
    selection = select([crab], Cuts(radius=3, event_class="source"))
    assert selection.columns["TIME"].size == 1070
    assert selection.removed == {"event_class": 0, "gti": 0, "aperture": 2136, "repeated": 0}
    assert not selection.warnings


def test_the_record_has_the_cuts_that_the_file_already_had(geminga):
    header, rows = fits.getheader(geminga, "EVENTS"), fits.getdata(geminga, "EVENTS")
    stated = {header[key]: header[key.replace("TYP", "VAL")] for key in header["DSTYP*"]}
    own = select([geminga], Cuts(zenith_max=179)).observation
    assert own.telescope == "Fermi-LAT"
    assert own.radius_deg == float(stated["POS(RA,DEC)"].rstrip(")").split(",")[-1])
    assert own.zenith_max_deg == float(stated["ZENITH_ANGLE"].split(":")[1])
    assert own.mjd == pytest.approx(51910 + np.sort(rows["TIME"])[[0, -1]] / 86400, abs=0.01)
    cut = select([geminga], Cuts((98, 18), 1.5, zenith_max=70)).observation
    assert (cut.centre, cut.radius_deg, cut.zenith_max_deg) == ((98, 18), 1.5, 70)


def test_each_cut_agrees_with_astropy_and_is_counted(geminga, monkeypatch):
    monkeypatch.setattr(fits_file, "_CHUNK_ROWS", 7000)
    rows = fits.getdata(geminga, "EVENTS")
    mjd = 51910.00074287037 + rows["TIME"] / 86400
    sky = SkyCoord(rows["RA"].astype(float), rows["DEC"].astype(float), unit="deg")
    tests = {
        "event_class": rows["EVENT_CLASS"][:, -11],
        "time_range": (mjd >= 54780) & (mjd < 54850),
        "gti": (mjd < 54800) | (mjd > 54810),
        "zenith_angle": rows["ZENITH_ANGLE"] <= 70,
        "aperture": sky.separation(SkyCoord(98, 18, unit="deg")).deg <= 1.5,
    }
    good = [(54810, 54900), (54700, 54800)]
    selection = select([geminga], Cuts((98, 18), 1.5, 54780, 54850, 70, "ultracleanveto", good))
    kept = np.ones(len(rows), bool)
    for cut, passes in tests.items():
        assert selection.removed[cut] == (kept & ~passes).sum() > 0
        kept &= passes
    assert selection.columns["TIME"].tolist() == sorted(rows["TIME"][kept])


def test_pass_7_numbers_its_classes_by_bit(crab):
    classes = fits.getdata(crab, "EVENTS")["EVENT_CLASS"]
    wanted = (classes // 16 % 2).sum()
    assert (
        times([crab], event_class="ultraclean").size == times([crab], event_class=4).size == wanted
    )
    with pytest.raises(InputError, match=r"Pass 7 data.*no event class 128"):
        times([crab], event_class=128)


def test_pass_6_classes_are_levels(crab, tmp_path):
    def to_pass_6(hdus):
        del hdus[1].header["PASS_VER"]
        hdus[1].data["EVENT_CLASS"] = np.arange(3206) % 4 + 1

    assert times([edited(crab, tmp_path, to_pass_6)], event_class="diffuse").size == 1602


def test_photons_in_overlapping_files_count_once(geminga, tmp_path):
    def part(name, rows):
        def cut(hdus):
            hdus[1].data = hdus[1].data[rows]

        return edited(geminga, tmp_path, cut, name)

    selection = select(
        [part("b.fits.gz", slice(10000, None)), part("a.fits", slice(20000))], Cuts()
    )
    assert selection.removed["repeated"] == 10000
    assert selection.columns["TIME"].tolist() == times([geminga]).tolist()


def test_good_times_of_the_file_itself_or_of_another(geminga, tmp_path, public_data):
    def shorten(hdus):
        hdus["GTI"].data = hdus["GTI"].data[:500]

    short, end = edited(geminga, tmp_path, shorten), fits.getdata(geminga, "GTI")["STOP"][499]
    wanted = (times([geminga]) <= end).sum()
    assert times([short]).size == times([geminga], gti=short).size == wanted < 30957
    assert times([short], gti=False).size == 30957
    with pytest.raises(InputError, match="has times in TDB"):
        times([geminga], gti=public_data / "photons/geminga_barycentred_ft1.fits")


@given(seeds)
def test_intervals_in_any_order_and_overlap(seed):
    rng = np.random.default_rng(seed)
    intervals, seconds = np.sort(rng.integers(50, size=(rng.integers(6), 2))), np.arange(-1.0, 51)
    wanted = [any(start <= t <= stop for start, stop in intervals) for t in seconds]
    assert within(seconds, intervals).tolist() == wanted


def test_another_epoch_and_unit_give_the_same_photons(geminga, tmp_path):
    def convert(hdus):
        hdus[1].header.update(MJDREFI=54000, MJDREFF=0.5, TIMEZERO=10.0)
        hdus[1].data["TIME"] -= 2090.5 * 86400 - 64.184 + 10
        hdus[1].data["ENERGY"] /= 1000
        hdus[1].columns["ENERGY"].unit = "GeV"

    ours, other = (
        select([p], Cuts()).columns for p in (geminga, edited(geminga, tmp_path, convert))
    )
    assert np.abs(other["TIME"] - ours["TIME"]).max() < 1e-7
    assert other["ENERGY"] == pytest.approx(ours["ENERGY"])
    first = Time("2001-01-01", scale="utc").tt + TimeDelta(ours["TIME"][0], format="sec")
    assert to_mjd(ours["TIME"][0]) == pytest.approx(first.mjd, abs=1e-9)


def test_an_aperture_that_the_file_does_not_cover(geminga, tmp_path):
    [warning] = select([geminga], Cuts(radius=5)).warnings
    assert "does not cover the aperture of 5 deg: it is complete to 3.00" in warning
    [warning] = select([geminga], Cuts((98.4756, 18.7703), radius=3)).warnings
    assert "complete to 2.00" in warning
    bare = edited(geminga, tmp_path, lambda hdus: hdus[1].header.remove("DSTYP2"))
    assert "do not cover the aperture" in select([bare], Cuts((98.5, 17.8), 5)).warnings[0]
    with pytest.raises(InputError, match="Give the photons a position"):
        select([bare], Cuts(radius=3))


def test_bands_are_binned_with_their_weights(tmp_path):
    out, record = tmp_path / "a.fits", tmp_path / "a.json"
    write_selection(select([pint_photons()], Cuts(), "psrj0030+0451", phases=True), out, record)
    assert json.loads(record.read_text())["kept"] == 6973
    rows = fits.getdata(pint_photons(), "EVENTS")
    rows = rows[(rows["ENERGY"] >= 500) & (rows["ENERGY"] < 2000)]
    weights, phases = rows["PSRJ0030+0451"].astype(float), (rows["PULSE_PHASE"] + 0.31) % 1
    data = bin_photons(out, "mid", 0.5, 2, 50, phase_offset=0.31)
    assert data.counts == pytest.approx(np.histogram(phases, 50, (0, 1), weights=weights)[0])
    assert data.variance == pytest.approx(np.histogram(phases, 50, (0, 1), weights=weights**2)[0])
    assert (data.meta["removed_by_energy"], data.meta["warnings"]) == (6973 - len(rows), [])

    assert bin_photons(pint_photons(), "all", 0.1, None, 50).variance is None
    for band in ((0.06, 0.3), (3, 300)):
        assert "cut to 0.1-100 GeV" in bin_photons(out, "b", *band, 50).meta["warnings"][0]
    with pytest.raises(InputError, match="band 'tev' is empty"):
        bin_photons(out, "tev", 1000, None, 50)


def test_bad_selections(crab, geminga, public_data):
    with pytest.raises(InputError, match="no photon is left: 3206 read, time_range removed 3206"):
        times([crab], tmin=58000)
    with pytest.raises(InputError, match=r"no column PULSE_PHASE.*ephemeris"):
        select([crab], Cuts(), phases=True)
    with pytest.raises(InputError, match=r"no column PSRJ0030\. Did you mean PSRJ0030\+0451"):
        select([pint_photons()], Cuts(), "PSRJ0030")
    with pytest.raises(InputError, match="TIMEREF = 'SOLARSYSTEM'"):
        times([geminga, public_data / "photons/geminga_barycentred_ft1.fits"])
    with pytest.raises(InputError, match="has no EVENTS table"):
        times([public_data / "photons/crab_ft2.fits.gz"])


@pytest.mark.parametrize("size", [0, 100, 4000, 1_000_000, -30_000, -3000])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_truncated_file(geminga, tmp_path, size, pack):
    (tmp_path / "cut.fits").write_bytes(pack(geminga.read_bytes()[:size]))
    with pytest.raises(InputError, match=r"cut\.fits: is cut short"):
        times([tmp_path / "cut.fits"])
