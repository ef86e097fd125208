"""Phases against outside answers: Tempo2, gtbary, PINT's own reader, and known pulses."""

import io

import numpy as np
import pytest
from astropy.io import fits
from helpers import CHECKOUT, edited, folded, microseconds, pint_photons
from pint.config import examplefile
from pint.eventstats import hm, hmw
from pint.fermi_toas import get_Fermi_TOAs
from pint.models import get_model
from pint.observatory.satellite_obs import get_satellite_observatory

from twinbeam.cli import main
from twinbeam.data import fits_file
from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing import references
from twinbeam.errors import InputError

GEMINGA = CHECKOUT / "config/ephemerides/geminga_2008.par"
J0030 = examplefile("PSRJ0030+0451_psrcat.par")


@pytest.fixture
def photons(public_data):
    return public_data / "photons"


@pytest.fixture
def ephemerides(public_data):
    return public_data / "ephemerides"


@pytest.mark.parametrize("ft2", [[], ["crab_ft2.fits.gz"]], ids=["recovered", "ft2"])
@pytest.mark.parametrize(("name", "h"), [("crab_all.gro", 1231), ("crab_2008.par", 1229)])
def test_the_crab_week(photons, ephemerides, tmp_path, name, h, ft2):
    spacecraft = [photons / file for file in ft2]
    rows, record = folded(photons / "crab_ft1.fits.gz", ephemerides / name, tmp_path, spacecraft)
    assert record.h_test_near == pytest.approx(h, abs=2)
    assert record.h_test == pytest.approx(hm(rows["PULSE_PHASE"]), rel=1e-3)
    assert (record.method, record.warnings) == ("fast", [])
    if name.endswith("gro"):
        for peak in (0.99, 0.39):
            offsets = (rows["PULSE_PHASE"] - peak + 0.5) % 1 - 0.5
            assert abs(np.median(offsets[np.abs(offsets) < 0.04])) < 0.007


def test_geminga_against_gtbary(photons, tmp_path):
    ours, _ = folded(photons / "geminga_ft1.fits", GEMINGA, tmp_path)
    theirs, record = folded(photons / "geminga_barycentred_ft1.fits", GEMINGA, tmp_path)
    assert np.sqrt(np.mean(microseconds(ours, theirs, 4.2176) ** 2)) < 50
    assert record.h_test == pytest.approx(22378, abs=2)
    since = theirs["TIME"] - (54815.000754444445 - 51910.00074287037) * 86400
    direct = since * (4.217566815740 - 1.94878e-13 * since / 2)
    assert np.abs(microseconds(theirs, direct, 4.2176)).max() < 1


@pytest.mark.parametrize("method", ["fast", "pint"])
def test_j0030_against_tempo2(photons, ephemerides, tmp_path, method):
    ft1, ft2 = (photons / f"J0030+0451_w323_ft{k}.fits" for k in (1, 2))
    rows, _ = folded(ft1, ephemerides / "J0030+0451.par", tmp_path, [ft2], method=method)
    assert microseconds(rows, rows["T2PHASE"], 205.53).std() < 2


def test_against_pints_own_reader_and_orbit(photons, ephemerides, tmp_path):
    def thin(hdus):
        hdus[1].data = hdus[1].data[np.arange(0, 3206, 8)]

    ft1, ft2 = edited(photons / "crab_ft1.fits.gz", tmp_path, thin), photons / "crab_ft2.fits.gz"
    rows, _ = folded(ft1, ephemerides / "crab_2008.par", tmp_path, [ft2])
    with references.using(references.Sources(Access(offline=True))):
        text = (ephemerides / "crab_2008.par").read_text()
        model = get_model(io.StringIO(text + "\nUNITS TCB"), allow_tcb=True)
        get_satellite_observatory("Fermi", str(ft2), apply_gps2utc=False, overwrite=True)
        toas = get_Fermi_TOAs(str(ft1), ephem="DE421", planets=False, include_bipm=False)
        theirs = model.phase(toas, abs_phase=False).frac.value.astype(float)
    difference = microseconds(rows, theirs + rows["PULSE_PHASE"][0] - theirs[0], 29.745)
    assert np.ptp(difference) < 1


def test_geocentred_times_and_a_drifting_ephemeris(tmp_path):
    weights = "PSRJ0030+0451"
    rows, record = folded(pint_photons(), J0030, tmp_path, weight_column=weights)
    assert record.h_test == pytest.approx(3081, abs=1)
    assert record.h_test == pytest.approx(hmw(rows["PULSE_PHASE"], rows[weights]), rel=1e-3)
    assert any("drifts" in warning for warning in record.warnings)
    mended = {"F0": "205.530699274352", "START": "54682", "FINISH": "57218"}
    _, record = folded(pint_photons(), J0030, tmp_path, weight_column=weights, overrides=mended)
    assert (record.h_test, record.warnings) == (pytest.approx(8114, abs=15), [])


def test_no_second_correction_with_an_ft2_file(photons, tmp_path):
    barycentred = photons / "geminga_barycentred_ft1.fits"
    _, record = folded(barycentred, GEMINGA, tmp_path, [photons / "crab_ft2.fits.gz"])
    assert record.h_test == pytest.approx(22378, abs=2)
    assert record.warnings == [
        "the times are already at the barycentre, so the FT2 file is not used"
    ]


@pytest.mark.parametrize("name", ["out.fits", "out.fits.gz"])
def test_the_output_is_the_input_with_phases(photons, tmp_path, monkeypatch, name):
    monkeypatch.setattr(fits_file, "_CHUNK_ROWS", 7000)

    def shuffle(hdus):
        hdus[1].data = hdus[1].data[np.random.default_rng(0).permutation(30957)]

    path = edited(photons / "geminga_ft1.fits", tmp_path, shuffle)
    before = path.read_bytes()
    rows, record = folded(path, GEMINGA, tmp_path, overrides={"FINISH": "54800"}, name=name)
    source = fits.getdata(path, "EVENTS")
    source = source[51910.00074287 + source["TIME"] / 86400 <= 54800]
    assert all(np.array_equal(rows[column], source[column]) for column in source.names)
    assert record.dropped == {"outside_ephemeris": 30957 - len(source)}
    assert f"{30957 - len(source)} of 30957 photons lie outside" in record.warnings[0]
    assert hm(rows["PULSE_PHASE"]) > 6000
    assert path.read_bytes() == before
    with fits.open(tmp_path / name) as hdus:
        hdus.verify("exception")
        assert np.array_equal(hdus["GTI"].data, fits.getdata(path, "GTI"))


def test_photons_outside_the_ft2_file_are_dropped(photons, ephemerides, tmp_path):
    def leave_a_gap(hdus):
        hdus[1].data = hdus[1].data[np.r_[2000:6000, 9000:12000]]

    ft1, gro = photons / "crab_ft1.fits.gz", ephemerides / "crab_all.gro"
    whole, _ = folded(ft1, gro, tmp_path, [photons / "crab_ft2.fits.gz"])
    ft2 = edited(photons / "crab_ft2.fits.gz", tmp_path, leave_a_gap)
    rows, record = folded(ft1, gro, tmp_path, [ft2])
    orbit, time = fits.getdata(ft2, 1), whole["TIME"][:, None]
    inside = ((time >= orbit["START"]) & (time <= orbit["STOP"])).any(axis=1)
    assert record.dropped["outside_ft2"] == (~inside).sum() > 1000
    assert np.abs(microseconds(rows, whole[inside], 29.7)).max() < 0.3


def test_timing_errors_are_judged_by_period_and_binning(photons, ephemerides, tmp_path):
    crab = photons / "crab_ft1.fits.gz", ephemerides / "crab_all.gro", tmp_path
    assert folded(*crab, bins=100)[1].warnings == []
    assert "without an FT2 file" in folded(*crab, bins=1000)[1].warnings[0]
    moved = {"RAJ": "06:33:55"}
    record = folded(photons / "geminga_barycentred_ft1.fits", GEMINGA, tmp_path, overrides=moved)[1]
    assert "12.2 arcsec from the pulsar's" in record.blurs(100)[0]


def test_a_wrong_frequency_gives_no_pulsation(photons, tmp_path):
    _, record = folded(photons / "geminga_ft1.fits", GEMINGA, tmp_path, overrides={"F0": "4.3"})
    assert "no significant pulsation" in record.warnings[0]


def test_photons_and_ephemerides_that_do_not_belong_together(photons, ephemerides, tmp_path):
    crab, geminga = photons / "crab_ft1.fits.gz", photons / "geminga_ft1.fits"
    bare = edited(geminga, tmp_path, lambda hdus: hdus[1].header.remove("DSTYP2"), "bare.fits")
    tcb = edited(geminga, tmp_path, lambda hdus: hdus[1].header.set("TIMESYS", "TDB"), "tdb.fits")
    blind = edited(geminga, tmp_path, lambda h: h[1].columns.del_col("ZENITH_ANGLE"), "blind.fits")
    early = {"START": "50000", "FINISH": "51000"}
    for cause, ft1, ephemeris, options in [
        ("another pulsar: J0633.1746 lies 14", crab, GEMINGA, {}),
        ("another pulsar.*from any photon", bare, ephemerides / "crab_all.gro", {}),
        ("par: covers no photon.*50000.0 to 51000.0", geminga, GEMINGA, {"overrides": early}),
        ("gz: covers no photon", geminga, GEMINGA, {"spacecraft": [photons / "crab_ft2.fits.gz"]}),
        ("no SC_DATA table", geminga, GEMINGA, {"spacecraft": [geminga]}),
        ("TIMEREF = 'LOCAL' and TIMESYS = 'TDB'", tcb, GEMINGA, {}),
        ("no column ZENITH_ANGLE.*FT2", blind, GEMINGA, {}),
    ]:
        with pytest.raises(InputError, match=cause):
            folded(ft1, ephemeris, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_the_command(photons, ephemerides, tmp_path, capsys):
    ft1, out = str(photons / "crab_ft1.fits.gz"), tmp_path / "a é.fits"
    command = ["fold", ft1, "--ephemeris", str(ephemerides / "crab_2008.par"), "--offline"]
    assert main([*command, "--out", str(out), "--plot", str(tmp_path / "a.png")]) == 0
    printed, header = capsys.readouterr(), fits.getheader(out, "EVENTS")
    assert "1229 within 3 deg" in printed.out
    assert [printed.err.count(word) for word in ("DE405", "NIST", "jodrell")] == [1, 1, 1]
    assert header["FOLDKERN"] == "DE421"
    assert "DE405 is not at hand" in "".join(header["HISTORY"])
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert main([*command, "--out", ft1]) == 1
    assert "is one of the input files" in capsys.readouterr().err
