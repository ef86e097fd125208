"""The physical solution's sampler against dynesty, on a real pulsar."""

import json

import numpy as np
import pytest

import twinbeam
from twinbeam.inference.posterior import reference
from twinbeam.inference.posterior.convergence import Diagnosis
from twinbeam.inference.posterior.reference import Guide
from twinbeam.inference.posterior.sampler import Sampled


def test_dynesty_as_the_sampler_agrees_with_ours(public_data, tmp_path):
    profile = twinbeam.load_phaseograms(next(public_data.rglob("J1640+2224*.fits*")))
    angles, evidences = [], []
    for sampler in ("twinbeam", "dynesty"):
        fit = twinbeam.fit_beams(profile, prior="physical", effort="quick", sampler=sampler)
        fit.save(tmp_path / sampler)
        [stored] = (tmp_path / sampler).rglob("intervals_plsec.json")
        sampling = json.loads(stored.read_text())["sampling"]
        assert sampling["sampler"] == sampler
        angles.append(np.percentile(fit.draws()["theta_a_deg"], [5, 50, 95]))
        evidences.append(sampling["ln_evidence"])
    assert angles[0] == pytest.approx(angles[1], abs=6)
    assert evidences[0] == pytest.approx(evidences[1], abs=0.7)


@pytest.mark.parametrize(
    ("r_hats", "tried"), [([1.01], [100]), ([1.2, 1.01], [100, 300]), ([1.2, 1.1], [100, 300])]
)
def test_runs_that_disagree_are_made_once_more_with_more_live_points(r_hats, tried, monkeypatch):
    given = []

    def two_runs(_, live_points, *__):
        given.append(live_points)
        return Sampled(None, Diagnosis(r_hats[len(given) - 1], 500, 0, 0.1))

    monkeypatch.setattr(reference, "_two_runs", two_runs)
    assert reference.sample_nested(None, 100, 0, False).diagnosis.r_hat == r_hats[-1]
    assert given == tried


def test_a_guide_is_denser_at_its_points_and_leaves_an_integral_as_it_is():
    rng = np.random.default_rng(0)
    guide = Guide(rng.normal([0.02, 0.7], [0.01, 0.1], (200, 2)).clip(0, 1))
    points = np.array([guide.quantiles(levels) for levels in rng.random((20_000, 2))])
    weights = np.exp([-guide.ln_density(point) for point in points])
    assert np.mean(points[:, 0] < 0.06) > 0.75
    assert np.mean(weights) == pytest.approx(1, abs=0.06)
    assert np.mean(weights * points.prod(axis=1)) == pytest.approx(1 / 4, abs=0.02)
