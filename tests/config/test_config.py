import json

import pytest
from helpers import CHECKOUT
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.config.analysis import json_schema
from twinbeam.config.reader import check_config, read_config
from twinbeam.data.catalogue.files import TABLE_FILE
from twinbeam.errors import InputError

GOOD = """\
fit: {effort: quick, seed: 3}
pulsars:
  crab:
    lightcurve: J0534+2200
    phase_offset: 0.1
    bands:
      - {name: low, emin: 0.1, emax: 1}
      - {name: high, emin: 1, phase_offset: 0}
"""


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.yaml"
    path.write_text(text, encoding=encoding)
    return check_config(read_config(path), path)


@pytest.mark.parametrize("path", sorted(CHECKOUT.glob("config/*.yaml")), ids=lambda p: p.stem)
def test_built_in_configs(path):
    assert check_config(read_config(path), path).analysis == path.stem


def test_the_examples_in_the_manual(tmp_path):
    for name in ("mine.csv", "low.csv", "high.csv", "mine.par", "ft1_1.fits", "ft2.fits"):
        (tmp_path / name).touch()
    blocks = [
        block
        for page in (
            "config/README.md",
            "docs/pulsars.md",
            "docs/catalogue.md",
            "docs/fermipy.md",
            "docs/physical.md",
        )
        for block in (CHECKOUT / page).read_text().split("```yaml\n")[1:]
    ]
    assert blocks
    for block in blocks:
        assert load(tmp_path, block.partition("```")[0]).pulsars


def test_the_schema_file_is_current():
    stored = json.loads((CHECKOUT / "workflow/schemas/config.schema.json").read_text())
    assert stored == json_schema(), "run `make schema`"


def test_a_pulsar_or_band_overrides_only_what_it_names(tmp_path):
    config = load(tmp_path, GOOD + "    fit: {seed: 5}\n", "utf-16")
    assert config.fit_settings("crab").search() == {"effort": "quick", "seed": 5}
    assert [config.pulsars["crab"].band(name).phase_offset for name in ("low", "high")] == [0.1, 0]


def test_any_letter_case_one_value_for_a_list_and_no_break_spaces(tmp_path):
    tidy = """\
models: [plsec]
solutions: [free]
extensions: {forms: [elliptical]}
fit: {effort: quick, shared: [rho], fixed: {gamma: 5}}
pulsars:
- Crab:
    title: My Crab
    published: crab
    priors: {theta_a_deg: outside}
    bands: [{name: Low, emin: 100 MeV}]
"""
    typed = tidy.replace("[", "").replace("]", "").replace(" ", "\u00a0")
    for word in ("plsec", "free", "elliptical", "quick", "rho", "gamma", "crab", "outside", "fit"):
        typed = typed.replace(word, word.upper())
    assert load(tmp_path, typed) == load(tmp_path, tidy)
    assert load(tmp_path, typed).pulsars["Crab"].bands[0].name == "Low"
    assert len(load(tmp_path, "pulsars: ALL").pulsars) == 294


def test_a_file_may_have_a_no_break_space_in_its_name(tmp_path):
    (path := tmp_path / "my\u00a0band.csv").touch()
    config = load(tmp_path, f"pulsars: {{x: {{bands: [{{name: a, file: {path.name}}}]}}}}")
    assert config.pulsars["x"].bands[0].file.path == path


def test_paths_follow_the_config_file(tmp_path):
    (tmp_path / "a.csv").touch()
    config = load(tmp_path, "mirror: data\npulsars: {x: {bands: [{name: a, file: a.csv}]}}")
    assert config.pulsars["x"].bands[0].file.path == tmp_path / "a.csv"
    assert config.mirror == tmp_path / "data"


def photon_config(tmp_path, photons):
    bands = "[{name: a, emin: 1, bins: 50}]"
    return load(tmp_path, f"pulsars: {{x: {{photons: {{{photons}}}, bands: {bands}}}}}")


def test_ways_to_name_photon_files(tmp_path):
    for name in ("w2.fits", "w1.fits", "[x].fits"):
        (tmp_path / name).touch()
    files = "w*.fits, '[x].fits', 3pc:J0534+2200, mirror:a.fits, http://127.0.0.1/b/a%2B1.fits"
    config = photon_config(tmp_path, f"file: [{files}]")
    paths = [file.path for file in config.pulsars["x"].photons.file if file.path]
    assert paths == [tmp_path / name for name in ("w1.fits", "w2.fits", "[x].fits")]
    urls = {path.partition("/")[2]: url for path, (url, _) in config.downloads().items()}
    crab = "J0534+2200_3p0deg_50MeV_300000MeV_105deg_128_3.fits"
    del urls[TABLE_FILE]
    assert urls == {
        crab: config.photon_url + crab,
        "a.fits": None,
        "a+1.fits": "http://127.0.0.1/b/a%2B1.fits",
    }


@pytest.mark.parametrize(
    ("photons", "message"),
    [
        ("file: w*.fits", "there is no file"),
        ("file: 3pc:J0534", "not a pulsar in 3PC"),
        ("file: ftp://127.0.0.1/a.fits", "not a web address"),
        ("file: http://127.0.0.1/", "does not end in a file name"),
        ("file: mirror:../a", "cannot be part of a file name"),
        ("file: mirror:a, tmin: 239557417", "Give it as an MJD"),
        ("file: mirror:a, tmin: 56000, tmax: 55000", "tmax is not after tmin"),
        ("file: mirror:a, event_class: sorce", "Did you mean source"),
        ("file: mirror:a, gti: [55000, 56000]", r"\[\[start, stop\]"),
        ("file: mirror:a, spacecraft: mirror:b", "only with an ephemeris"),
        ("file: mirror:a, ephemeris: null, method: pint", "only with an ephemeris"),
        ("file: mirror:a, ephemeris: p_*.par", "there is no file"),
        ("file: mirror:a, ephemeris: mirror:b, phase_column: PHASE", "Keep one"),
        ("file: mirror:a, energy_unit: keV, kev_per_channel: 0.04", "Keep one"),
    ],
)
def test_mistakes_about_photons(tmp_path, photons, message):
    with pytest.raises(InputError, match=f"mine.yaml: pulsars.x.photons.*{message}"):
        photon_config(tmp_path, photons)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pulsars:", "pulsar:", "unknown key 'pulsar'. Did you mean pulsars?"),
        ("effort:", "efort:", "fit: unknown key 'efort'. Did you mean effort?"),
        ("quick", "fast", "'quick', 'standard' or 'thorough'"),
        ("J0534+2200", "J0534+220", "not a pulsar in 3PC. Did you mean J0534+2200"),
        ("quick", "quik", "Did you mean quick?"),
        ("seed: 3", "seed: 3, Seed: 4", "unknown key 'Seed'"),
        (GOOD, "pulsars: J1028", "Did you mean J1028-5819? "),
        ("J0534+2200", "gone.fits", "there is no file"),
        ("crab:\n    lightcurve: J0534+2200", "mine:", "give its photons or phaseograms"),
        ("emin: 0.1", "emin: 0.2", "no such band"),
        ("emin: 0.1", "emin: 3", "emax is not above emin"),
        ("emin: 0.1", "emin: .nan", "finite"),
        ("emin: 0.1, ", "", "emin is missing"),
        ("emin: 0.1", "emin: 100 MHz", "Write it as 300 MeV"),
        ("emax: 1", "emax: 1, bins: 1000000", "less than or equal to 100000"),
        ("emax: 1", "emax: 1, bins: 5", "greater than or equal to 22"),
        ("name: high", "name: low", "used twice"),
        ("crab:", "../crab:", "cannot be part of a file name"),
        ("fit:", "analysis: a/b\nfit:", "cannot be part of a file name"),
        ("fit:", "models: [mlp, mlp]\nfit:", "twice"),
        (
            "    bands:",
            "    phase_offset: 0\n    bands:",
            "line 6: the key 'phase_offset' is repeated",
        ),
        ("    bands:", "\tbands:", "line 6"),
        (GOOD, "pulsars: [Gemniga]", "Did you mean Geminga?"),
        (GOOD, "pulsars: [J1709-4492]", "Did you mean J1709-4429"),
        (GOOD, "pulsars: [crab, B0531+21]", "J0534+2200 is listed twice"),
        (GOOD, "pulsars: {mine: {phaseogram: a.csv}}", "Did you mean phaseograms?"),
        (GOOD, "pulsars: {x: {simulate: {published: crab}}}", "has no bands"),
        (GOOD, "pulsars: &loop [*loop, *loop]", "over 1,000,000 values"),
        (GOOD, "pulsars: " + "[" * 3000, "is not YAML"),
        pytest.param(GOOD, "#" * 5_000_001, "larger than the 5 MB", id="huge"),
        ("  crab:", "  '..':", "cannot be part of a file name"),
        (GOOD, "", "holds no settings"),
    ],
)
def test_mistakes(tmp_path, old, new, message):
    with pytest.raises(InputError) as refusal:
        load(tmp_path, GOOD.replace(old, new, 1))
    assert str(refusal.value).startswith(str(tmp_path / "mine.yaml"))
    assert message in str(refusal.value)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ("theta_a: 60", "Did you mean theta_a_deg"),
        ("theta_a_deg: [63, 61]", "ends reversed"),
        ("theta_a_deg: [61, 62, 63]", "Give one number"),
        ("theta_a_deg: 110", "within 0 to 90"),
        ("theta_a_deg: [0, 0.5]", "never fitted there"),
        ("rho: .nan", "finite"),
        ("bands: {mid: {rho: 1}}", "no band 'mid'"),
        ("", "limits nothing"),
    ],
)
def test_mistakes_about_constraints(tmp_path, limits, message):
    with pytest.raises(InputError, match=f"mine.yaml: .*{message}"):
        load(tmp_path, GOOD + f"    constraints: {{nebula: {{{limits}}}}}\n")


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("    fit: {pairs: 3}", "not allowed"),
        ("    fit: {shared: [theta_c]}", "Did you mean theta_c_deg"),
        ("    fit: {shared: [eta]}", "only with gamma"),
        ("    fit: {fixed: {orientation_deg: 0}}", "Set elliptical"),
        ("    fit: {complexity: auto, pairs: 2}", "chooses the whole form"),
        ("    fit: {pairs: 2}\n    constraints: {a: {rho: 1}}", "only on theta_a_deg"),
        ("models: [ring]", "not a beam shape"),
        ("shapes: {intervals: mine.yaml}", "cannot name a shape"),
    ],
)
def test_mistakes_about_the_form(tmp_path, more, message):
    with pytest.raises(InputError, match=f"mine.yaml: .*{message}"):
        load(tmp_path, f"{GOOD}{more}\n")


@given(
    st.integers(1, 10**6), st.sampled_from(["{} MeV", "{}mev", "{}e-3", "{}E-3 GeV", "{}e3 keV"])
)
def test_energies_in_any_unit(tmp_path_factory, mev, spelling):
    band = f"{{name: a, emin: {spelling.format(mev)}}}"
    text = f"pulsars: {{x: {{photons: {{file: mirror:a}}, bands: [{band}]}}}}"
    assert load(tmp_path_factory.mktemp("c"), text).pulsars["x"].bands[0].emin == mev / 1000


@given(st.integers(0, len(GOOD)), st.integers(0, 9), st.text(" \n:-[]{},#&*!a1", max_size=4))
def test_a_mangled_config_loads_or_gets_a_message(tmp_path_factory, place, lost, typed):
    try:
        outcome = load(tmp_path_factory.mktemp("c"), GOOD[:place] + typed + GOOD[place + lost :])
    except InputError as error:
        outcome = str(error)
    assert "mine.yaml" in outcome if isinstance(outcome, str) else outcome.pulsars
