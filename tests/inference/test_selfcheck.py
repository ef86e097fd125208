"""Folded photons against 3PC's light curves."""

import json
import shutil

import numpy as np
import pytest
import yaml
from false_alarms import SPOILT, Sky, early, raw, samples
from helpers import CHECKOUT, closed_address, twinbeam_run
from simulated_sky import Pulsar as SimulatedPulsar
from simulated_sky import draw_from_lightcurve, write_ft1

from twinbeam.config.pulsar import Pulsar, counterpart
from twinbeam.config.reader import read_config
from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.catalogue.files import lightcurve_file, photon_file
from twinbeam.data.remote.fetch import Access
from twinbeam.errors import InputError
from twinbeam.inference.selfcheck.check import Photons, choose_templates, compare
from twinbeam.inference.selfcheck.matching import wrapped
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.jobs.selfcheck import check_photons, measured_offset, provide_lightcurve
from twinbeam.records import read_record, write_record
from twinbeam.report.figures.selfcheck import selfcheck_figure

VELA, BLANK = "J0835-4510", SelfCheck("J0000+0000", simulated=True)


def peaks(*each):
    phase = (np.arange(4000) + 0.5) / 4000
    return sum(high * np.exp(-0.5 * (wrapped(phase - at) / wide) ** 2) for at, wide, high in each)


SKY = Sky([peaks((0.1, 0.02, 1), (0.5, 0.04, 0.4)), peaks((0.1, 0.01, 1), (0.51, 0.02, 1.2))], 100)


@pytest.fixture(scope="module")
def simulated():
    return samples(SKY, 40_000, np.random.default_rng(0))


def test_sound_photons_pass_and_give_their_shift():
    rng, pulls = np.random.default_rng(1), []
    for _ in range(16):
        templates, sound = samples(SKY, 15_000, rng)
        for name, photons in sound.items():
            shift = rng.random()
            check = compare(photons._replace(phases=photons.phases - shift), templates, BLANK)
            assert not check.faults, name
            pulls += [wrapped(check.shift - shift) / check.shift_error] * name.startswith("other")
    # It is 1.2 in the long run, and 16 catalogues measure it to a fifth.
    assert 0.7 < np.sqrt(np.mean(np.square(pulls))) < 1.7


def test_a_profile_that_changes_with_energy_passes_among_a_million_raw_photons():
    photons = SKY.photons(1_000_000, np.random.default_rng(2))
    top = photons.where(photons.energy_gev > 0.7)
    for chosen in (photons, top):
        assert not compare(raw(chosen), SKY.templates(photons), BLANK).faults


@pytest.mark.parametrize(
    ("spoilt", "fault"),
    [
        ("jitter of 0.02 turns", "smeared"),
        ("a drift of 0.1 turns", "smeared"),
        ("a step of 0.05 turns half-way", "smeared"),
        ("a step of 0.3 turns half-way", "shape"),
        ("1% of phases -1", "spike"),
        ("2% of phases near 0.8", "spike"),
        ("phases with two decimals", "spike"),
        ("a quarter of the span random", "fading"),
        ("all phases random", "no_pulse"),
        ("phases backwards", "shape"),
    ],
)
@pytest.mark.parametrize("sample", ["3PC's photons, raw", "other photons, weighted"])
def test_each_fault_is_named(simulated, sample, spoilt, fault):
    templates, sound = simulated
    check = compare(SPOILT[spoilt](sound[sample], np.random.default_rng(3)), templates, BLANK)
    assert fault in check.faults
    assert "agrees" not in check.verdict
    assert check.faults[fault] in str(check)


def test_the_faults_are_measured(simulated):
    templates, sound = simulated
    photons, rng = sound["other photons, raw"], np.random.default_rng(4)
    smeared = compare(SPOILT["jitter of 0.02 turns"](photons, rng), templates, BLANK)
    assert smeared.smear == pytest.approx(0.02, rel=0.15)
    faded = compare(SPOILT["a quarter of the span random"](photons, rng), templates, BLANK)
    start, stop = (float(word) for word in faded.faults["fading"].split()[2:5:2])
    assert (start, stop) == pytest.approx((54700, 55950), abs=200)
    marked = photons._replace(phases=np.where(early(photons, 0.3), 0, photons.phases))
    assert compare(marked, templates, BLANK).shift == pytest.approx(0, abs=0.003)


def test_photons_without_times_are_compared_too(simulated):
    templates, sound = simulated
    photons = sound["other photons, raw"]
    check = compare(photons._replace(mjd=np.nan * photons.mjd), templates, BLANK)
    assert (check.faults, check.p_values["fading"]) == ({}, 1)


def test_a_pulse_that_is_sharper_than_3pcs_is_no_fault():
    rng = np.random.default_rng(5)
    photons = SKY.photons(100_000, rng)
    templates = SKY.templates(photons._replace(phases=rng.normal(photons.phases, 0.005)))
    check = compare(raw(photons), templates, BLANK)
    assert (check.faults, check.smear) == ({}, 0)


def test_two_like_peaks_half_a_turn_apart_give_no_offset(tmp_path):
    sky, rng = Sky([peaks((0.1, 0.03, 1), (0.6, 0.03, 1))], 50), np.random.default_rng(6)
    check = compare(sky.photons(3000, rng), sky.templates(sky.photons(30_000, rng)), BLANK)
    write_record(check, tmp_path / "a.json")
    assert (read_record(SelfCheck, tmp_path / "a.json"), check.faults) == (check, {})
    with pytest.raises(InputError, match="two shifts"):
        measured_offset(tmp_path / "a.json")


@pytest.mark.parametrize("factor", [1e-5, 1e3], ids=["keV", "TeV"])
def test_photons_of_other_energies_are_not_compared(simulated, factor):
    templates, sound = simulated
    photons = sound["other photons, raw"]
    check = compare(photons._replace(energy_gev=factor * photons.energy_gev), templates, BLANK)
    assert "was left out: too few photons" in str(check)
    assert not selfcheck_figure(check, "$^$").axes


def test_real_raw_counts_of_geminga_agree_with_its_weighted_light_curve(public_data):
    """400,000 photons above 1 GeV, from another analysis. They come in 100 bins."""
    data = read_phaseogram(public_data / "geminga_unweighted_100bins.csv")
    path = public_data / "3pc/lightcurves" / lightcurve_file("J0633+1746")

    def band(low, high):
        own = read_lightcurve(path, "", low, None if low == 1 else high)
        return own.merged(own.counts.size // 100)

    rng, size = np.random.default_rng(7), int(data.counts.sum())
    phases = np.repeat(data.edges[:-1], data.counts.astype(int)) + rng.random(size) / 100
    photons = Photons(rng.random(size), np.full(size, 2.0), phases, np.ones(size))
    check = compare(photons, choose_templates(band), BLANK)
    # Spreading the photons over their bins smears them, by less than half a bin.
    assert check.faults.keys() <= {"smeared"}
    assert check.smear < 0.005


def test_which_pulsar_it_is(tmp_path):
    (tmp_path / "a.par").write_text("# PSR Crab\nPSRJ  B1706-44\n")
    own = {"file": "mirror:a.fits"}

    def found(name, photons=own, **keys):
        return counterpart(name, Pulsar(photons=photons, **keys))

    assert found("mine") is found("vela", check_against=False) is None
    assert found("vela") == found("x", title="Vela, 2009") == found("x", published="vela") == VELA
    assert found("crab", {"file": "3pc:vela"}) == found("crab", check_against="Vela") == VELA
    assert found("crab", own | {"ephemeris": str(tmp_path / "a.par")}) == "J1709-4429"
    for keys, cause in (({"check_against": "Vella"}, "Vela"), ({"phase_offset": "yes"}, "or auto")):
        with pytest.raises(ValueError, match=cause):
            found("x", **keys)


def test_a_light_curve_that_cannot_be_had(tmp_path):
    rng, address = np.random.default_rng(8), closed_address() + "/a.fits.gz"
    write_ft1(tmp_path / "a.fits", SimulatedPulsar((0, 0), last=54700), *rng.random((2, 9)), rng)
    for access, cause in ((Access(offline=True), "offline"), (Access(), "not be downloaded")):
        provide_lightcurve(tmp_path / cause, VELA, address, tmp_path, access, required=False)
        check = check_photons(tmp_path / "a.fits", tmp_path / cause, VELA)
        assert "was left out" in str(check)
        assert cause in str(check)
    with pytest.raises(InputError, match="auto needs it"):
        provide_lightcurve(tmp_path / "b", VELA, address, tmp_path, Access(offline=True), True)


def test_the_real_crab_and_geminga(public_data, tmp_path):
    path = CHECKOUT / "config/photons.yaml"
    config = read_config(path)
    geminga = config["pulsars"]["geminga"]
    geminga["phase_offset"] = "auto"
    geminga["photons"]["ephemeris"] = str(path.parent / geminga["photons"]["ephemeris"])
    (tmp_path / "photons.yaml").write_text(yaml.safe_dump(config))
    targets = "results/photons/crab/selfcheck.json", "results/photons/geminga/phaseogram_mid.ecsv"
    run = twinbeam_run(tmp_path, "photons.yaml", *targets, TWINBEAM_MIRROR=str(public_data))
    assert run.returncode == 0, run.stdout
    crab, geminga = (
        read_record(SelfCheck, tmp_path / f"results/photons/{name}/selfcheck.json")
        for name in config["pulsars"]
    )
    assert crab.faults == geminga.faults == {}
    # P1 is at 0.99 for Jodrell Bank, and at 0.07 in 3PC.
    assert crab.shift == pytest.approx(0.075, abs=0.01)
    ours = read_phaseogram(tmp_path / targets[1])
    lightcurve = public_data / "3pc/lightcurves" / lightcurve_file(geminga.psr)
    theirs = read_lightcurve(lightcurve, "", 0.3, 3)
    assert np.corrcoef(ours.counts, theirs.merged(theirs.counts.size // 100).counts)[0, 1] > 0.99


def test_a_spoilt_3pc_file_from_a_server(public_data, server, tmp_path):
    served, address = server
    lightcurve, rng = (
        public_data / "3pc/lightcurves" / lightcurve_file(VELA),
        np.random.default_rng(9),
    )
    phases, energy = draw_from_lightcurve(lightcurve, 20_000, rng)
    pulsar = SimulatedPulsar((128.8359, -45.1764), last=54790)
    write_ft1(served / photon_file(VELA), pulsar, rng.normal(phases, 0.015), energy, rng, -0.1)
    vela = {"photons": {"file": f"3pc:{VELA}"}, "off_pulse": [0.7, 1]}
    config = dict.fromkeys(("photon_url", "lightcurve_url", "catalogue_url"), address)
    (tmp_path / "a.yaml").write_text(yaml.safe_dump(config | {"pulsars": {"v": vela}}))
    record = tmp_path / "results/a/v/selfcheck.json"

    run = twinbeam_run(tmp_path, "a.yaml", "results/a/v/selfcheck.json")
    assert (run.returncode, run.stdout.count("was left out")) == (0, 1), run.stdout
    shutil.copy(lightcurve, served)
    shutil.rmtree(tmp_path / "results/a/v/3pc")
    record.unlink()
    run = twinbeam_run(tmp_path, "a.yaml", "selfcheck")
    assert "warning: v: the pulse is smeared by 0.01" in run.stdout, run.stdout
    assert json.loads(record.read_text())["faults"].keys() == {"smeared", "shifted"}
    assert record.with_suffix(".png").is_file()
