"""A pulsar from one line of config: its name, its bands, and a whole run."""

import json

import numpy as np
import pytest
import yaml
from astropy.io import fits
from astropy.table import Table
from helpers import twinbeam_run
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.config.analysis import Config
from twinbeam.config.pulsar import Band
from twinbeam.data.binned.banding import choose_bands, choose_bins
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.files import TABLE_FILE, lightcurve_checksums
from twinbeam.data.catalogue.names import j_name
from twinbeam.data.catalogue.properties import read_properties
from twinbeam.errors import InputError
from twinbeam.jobs.sources import from_binned
from twinbeam.model.form import PAPERS


@given(
    st.sampled_from(sorted(lightcurve_checksums())),
    st.sampled_from(["{}", "PSR {}", "psr_{} ", "PSR\N{NO-BREAK SPACE}{}"]),
    st.sampled_from("-−–"),
    st.sampled_from([str.lower, str.upper, lambda name: name[1:]]),
)
def test_names_as_people_type_them(psr, form, minus, change):
    assert j_name(form.format(change(psr).replace("-", minus))) == psr


def test_names_and_properties_against_the_catalogue(public_data):
    path = public_data / "3pc" / TABLE_FILE
    rows, listed = fits.getdata(path, 1), read_properties(path)
    assert all(j_name(row["NAME"]) == row["PSRJ"] for row in rows if row["NAME"][0] == "B")
    crab, geminga = listed[j_name("the Crab pulsar")], listed[j_name("geminga")]
    assert crab.position == pytest.approx((83.633, 22.0145), abs=1e-3)
    assert (crab.period_s, crab.edot_erg_s) == pytest.approx((0.0337, 4.4e38), rel=0.03)
    assert (crab.kind, crab.radio_loud, geminga.radio_loud) == ("young", True, False)
    assert all((p.kind == "millisecond") == (p.period_s < 0.03) for p in listed.values())


def test_only_a_short_config_lets_the_counts_choose_the_model():
    def form(pulsars, **keys):
        config = Config.model_validate({"analysis": "a", "pulsars": pulsars, **keys})
        return config.fit_settings(next(iter(config.pulsars))).form

    assert form(["Vela"]) == form({"Vela": None}, fit={"seed": 2}) == "auto"
    assert form({"x": {"lightcurve": "vela", "bands": [{"name": "a", "emin": 1}]}}) == PAPERS
    assert form(["Vela"], fit={"complexity": "paper"}) == PAPERS
    assert form([{"Vela": {"fit": {"pairs": 2}}}]).pairs == 2


@pytest.mark.parametrize(
    ("photons", "count", "bins"), [(100, 1, 25), (2600, 2, 100), (1e5, 3, 200)]
)
def test_more_counts_get_more_bands_and_bins(photons, count, bins):
    edges = np.linspace(0, 1, 101)

    def binned(emin, emax):
        share = (0.1 / emin) ** 0.5 - (0.1 / (emax or np.inf)) ** 0.5
        return Phaseogram("", edges, photons * share / 100 * (1 + np.cos(2 * np.pi * edges[1:])))

    lows, highs = zip(*choose_bands(binned).values(), strict=True)
    assert (len(lows), lows[0], lows[1:], highs[-1]) == (count, 0.1, highs[:-1], None)
    assert choose_bins(binned(0.1, None)) == bins


def test_bins_of_a_light_curve_can_be_joined(public_data):
    path = public_data / "3pc/lightcurves/J0534+2200_3PC_data.fits.gz"
    whole, joined = (from_binned(Band(name="a", emin=1, bins=n), path) for n in (None, 100))
    assert joined.counts == pytest.approx(whole.counts.reshape(100, 4).sum(axis=1))
    with pytest.raises(InputError, match="give a divisor"):
        from_binned(Band(name="a", emin=1, bins=30), path)


def test_one_line_to_neighbours_and_fermipy_configs(public_data, tmp_path):
    (tmp_path / "one.yaml").write_text("pulsars: [j0023+0923]\nmodels: [mlp]\nfit: {effort: quick}")
    mirror, results = {"TWINBEAM_MIRROR": str(public_data)}, tmp_path / "results/one"
    targets = "spectra", "results/one/neighbours.ecsv", "--keep-going"
    run = twinbeam_run(tmp_path, "one.yaml", *targets, **mirror)
    assert run.stdout.count("needs the Fermitools") == 1, run.stdout
    assert not (results / "J0023+0923/spectra").exists()
    choices = json.loads((results / "J0023+0923/choices.json").read_text())
    assert [(b["emin"], b["emax"], b["bins"]) for b in choices["bands"]] == [(0.1, None, 50)]
    assert choices["properties"]["period_s"] == pytest.approx(0.00305, rel=1e-2)
    assert json.loads((results / "J0023+0923/fit_mlp.json").read_text())["form"]["fixed"]
    own = Table.read(results / "neighbours.ecsv", encoding="utf-8")[0]
    config = yaml.safe_load((results / "J0023+0923/fermipy/on_pulse.yaml").read_text())
    assert config["selection"]["target"] == own["source"] == "4FGL J0023.4+0920"
    assert "neighbours.ecsv" in twinbeam_run(tmp_path, "one.yaml", "-n", "-F", **mirror).stdout
