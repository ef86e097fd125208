"""The physical solution's sampler against dynesty, on a real pulsar."""

import json

import numpy as np
import pytest

import twinbeam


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
