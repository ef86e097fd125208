"""The examples of docs/own_models.md, with fewer steps and live points."""

import re

import emcee
import numpy as np
import pytest
from helpers import CHECKOUT

from twinbeam.inference import rate_posterior


@pytest.mark.filterwarnings("ignore:Beware")
@pytest.mark.usefixtures("mirrored")
def test_the_manuals_examples_run(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(rate_posterior._LIVE_POINTS, "standard", 12)
    run = emcee.EnsembleSampler.run_mcmc
    monkeypatch.setattr(emcee.EnsembleSampler, "run_mcmc", lambda self, x, _: run(self, x, 3))
    examples = re.findall(r"(?s)```python\n(.*?)```", (CHECKOUT / "docs/own_models.md").read_text())
    names = {}
    for example in examples:
        assert len(example.splitlines()) < 20
        exec(example, names)
    printed = capsys.readouterr()
    assert 2 * names["minuit"].fval < float(re.search(r"twinbeam ([\d.]+),", printed.out)[1]) + 0.1
    assert np.isfinite(names["sampler"].get_log_prob()).all()
    assert "J0034-0534, outflow: D =" in printed.out
    deviance = re.search(r"J0034-0534, wind: D = ([\d.]+) for 200 bins", printed.out)[1]
    assert float(deviance) == pytest.approx(238, abs=3)
    assert "Run 2 of 2" in printed.err
    assert (tmp_path / "wind.png").is_file()
