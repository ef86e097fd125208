"""Settings that are easy to get wrong, or that YAML reads otherwise than they were meant."""

import shutil

import pytest
from helpers import DATA, write_csv

import twinbeam
from twinbeam import InputError
from twinbeam.config.reader import check_config, read_config


@pytest.fixture
def config(tmp_path):
    write_csv(tmp_path / "a.csv", range(30))
    shutil.copy(tmp_path / "a.csv", tmp_path / "copy.csv")

    def read(keys, pulsar="a", data="phaseograms: a.csv"):
        (path := tmp_path / "mine.yaml").write_text(f"pulsars: {{{pulsar}: {{{data}, {keys}}}}}")
        return check_config(read_config(path), path)

    return read


@pytest.mark.parametrize(
    ("prior", "meant"), [("theta_a_deg: [063, 2]", [63, 2]), ("eta4: [0, 1e-3]", [0, 0.001])]
)
def test_numbers_are_read_as_people_write_them(config, prior, meant):
    assert [*config(f"priors: {{{prior}}}").physical_settings("a")["priors"].values()] == [meant]


def test_text_that_looks_like_a_number_stays_text(config):
    assert config("title: 010", "1E1207").pulsars["1E1207"].title == "010"
    with pytest.raises(InputError, match="position"):
        config("position: [00:03:00, 00:01:00]")


@pytest.mark.parametrize(
    ("prior", "words"),
    [
        ("ln_psi0_deg: [70, 10]", "natural logarithms, and ln 70 is 4.25"),
        ("mlp_ln_psi0_deg: [24, 5]", "natural logarithms"),
        ("z: [0, 1e-300]", "deviation of 1e-300"),
        ("eta1: [0, 1e300]", r"deviation of 1e\+300"),
        ("theta_a_deg: [200, 3]", "cannot be 200"),
    ],
)
def test_a_prior_that_cannot_be_meant_is_refused(config, prior, words):
    with pytest.raises(InputError, match=words):
        config(f"priors: {{{prior}}}")


@pytest.mark.parametrize(("given", "taken"), [([120, 3], [60, 3]), ([90, 0.3], [89.5, 0.3])])
def test_a_viewing_angle_from_the_south_is_folded(config, given, taken):
    with pytest.warns(UserWarning, match="symmetric about 90"):
        found = config(f"priors: {{theta_a_deg: {given}}}")
    assert found.physical_settings("a")["priors"]["theta_a_deg"] == taken


def test_a_bands_own_polynomial_holds():
    parameters = twinbeam.BeamModel.load(DATA / "cases/settings/start_eta.yaml").parameters
    assert [list(own["eta"][:2]) for own in parameters.values()] == [[-3, 0], [-5, 1]]


def test_a_value_cannot_be_fixed_outside_its_constraint(config):
    limits = "constraints: {c: {rho: [1, 2], sigma_ver: [0.1, 1]}}"
    for fit in ("fixed: {rho: 0.5}", "complexity: simple"):
        with pytest.raises(InputError, match="both fixed and constrained"):
            config(f"fit: {{{fit}}}, {limits}")
    assert config(f"fit: {{fixed: {{rho: 1.5}}}}, {limits}").fit_settings("a").fixed == {"rho": 1.5}
    assert config(f"fit: {{complexity: auto}}, {limits}").fit_settings("a").complexity == "paper"


@pytest.mark.parametrize("second", ["a.csv", "copy.csv"])
def test_one_file_cannot_be_two_bands(config, second):
    with pytest.raises(InputError, match="count it twice"):
        config("bins: 30", data=f"bands: [{{name: x, file: a.csv}}, {{name: y, file: {second}}}]")


@pytest.mark.parametrize("name", ["summary.txt", "table_plsec.tex", "beam_shapes.pdf", "index.log"])
def test_a_pulsar_cannot_have_the_name_of_a_result(config, name):
    with pytest.raises(InputError, match="Give the pulsar another name"):
        config("bins: 30", name)
