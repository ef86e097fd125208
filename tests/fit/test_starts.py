"""A fit from a start goes downhill, and only downhill."""

import numpy as np
import pytest
import yaml
from helpers import CHECKOUT, models, random_band, seeds
from hypothesis import given, settings

import twinbeam
from twinbeam.fit.local import fit_from
from twinbeam.fit.statistic import deviance
from twinbeam.inference.simulate import simulate
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import PAPERS


@given(seeds, models)
@settings(max_examples=10)
def test_a_fit_never_ends_above_its_start(seed, model):
    (band, view), edges = random_band(seed, model), np.linspace(0, 1, 41)
    data = simulate("a", edges, band, view, model, np.random.default_rng(seed))
    above = deviance(data, expected_counts(edges, band, view, model))
    for _ in range(2):  # The second start is a fit, and so may lie at the limits.
        best = fit_from([data], model, view, [band], PAPERS, "start").best
        assert best.deviance <= above + 0.15, "two ways of integrating a bin agree to this"
        above, view, band = best.deviance, best.theta_a_deg, best.bands[0].parameters


@pytest.mark.usefixtures("mirrored")
def test_a_stored_fit_at_the_lowest_speed_is_a_start():
    profile = twinbeam.load_pulsar("J1124-5916", [(0.1, None)], bins=50)
    slow = twinbeam.fit_beams(profile, effort="quick", fixed={"gamma": 1.0003})
    again = twinbeam.fit_beams(profile, start=slow, complexity="paper")
    assert again.deviance <= slow.deviance + 0.15


@pytest.mark.usefixtures("mirrored")
@pytest.mark.parametrize("name", ["J1028-5819", "J1231-1411"])
def test_the_manuals_start_moves_though_its_way_down_ends_in_a_spike(name):
    text = (CHECKOUT / "docs/python.md").read_text().split("```yaml\n")[1].split("```")[0]
    profile = twinbeam.load_pulsar(name, [(0.1, 1), (1, None)])
    assert twinbeam.fit_beams(profile, start=yaml.safe_load(text)).deviance < 2 * 400


@pytest.mark.usefixtures("mirrored")
def test_the_papers_dragonfly_is_a_start():
    start = twinbeam.BeamModel.published("dragonfly")
    assert twinbeam.fit_beams(twinbeam.load_pulsar("J2021+3651"), start=start).deviance < 1.2 * 1200
