"""A user's beam shape in Python: as a function or a file, stored, changed and pickled."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import twinbeam
from twinbeam import BeamModel, InputError
from twinbeam.model.user_shapes import OWN_SHAPES

HALO = "def halo(psi, radius, beta=(0.5, 6)):\n    return -((psi / radius) ** beta)\n"
BEAMS = {"rho": 0.9, "z": 1, "t0": 0.1, "theta_c_deg": 50, "theta_q_deg": 90, "gamma": 1.5}
BEAMS |= {"psi0_deg": 50, "sharpness": 2, "eta1": -2, "background": 100}


@pytest.fixture(autouse=True)
def _new_session():
    known = dict(OWN_SHAPES)
    yield
    OWN_SHAPES.clear()
    OWN_SHAPES.update(known)


def typed(text, **variables):
    """As in a notebook's cell."""
    exec(text, names := {"__name__": "__main__", **variables})
    return names["halo"]


def rates(model):
    return np.array(model.curves()["model"])


def test_a_shape_is_fitted_stored_and_opened_only_as_it_was(tmp_path):
    (file := tmp_path / "mine.py").write_text(HALO)
    profile = BeamModel("plsec", 60, **BEAMS).simulate(40)
    start = BeamModel("halo", 60, shapes=file, own=[2], **BEAMS)
    assert rates(start) == pytest.approx(rates(BeamModel("plsec", 60, **BEAMS)))
    fit = twinbeam.fit_beams(profile, typed(HALO), start=start, complexity="simple")
    assert fit.model == "halo"
    assert fit.deviance < 50
    path = fit.save(tmp_path)
    assert twinbeam.load_fit(path).deviance == fit.deviance

    del OWN_SHAPES["halo"]
    with pytest.raises(InputError, match=r"'halo', which is not known.*shapes="):
        twinbeam.load_fit(path)
    for changed in (HALO.replace("-((", "-1.001 * (("), HALO.replace("6)", "7)")):
        with pytest.raises(InputError, match="before the beam shape 'halo' or its ranges changed"):
            twinbeam.load_fit(path, shapes=typed(changed))
    file.write_text(f"# A new comment\n{HALO}")
    assert twinbeam.load_fit(path, shapes=file).curves().pformat() == fit.curves().pformat()

    stored = json.loads(path.read_text())
    del stored["shape_checksum"]  # As version 0.2.0 wrote it.
    path.write_text(json.dumps(stored))
    del OWN_SHAPES["halo"]
    with pytest.warns(UserWarning, match="may have changed"):
        twinbeam.load_fit(path, shapes=typed(HALO.replace("-((", "-3 * ((")))


def test_a_changed_function_leaves_earlier_models_as_they_were():
    halo = typed(HALO.replace("-((", "-depth * (("), depth=1.0)
    first = BeamModel(halo, 60, own=[2], **BEAMS)
    before = rates(first)
    halo.__globals__["depth"] = 2.0
    second = BeamModel(halo, 60, own=[2], **BEAMS)
    assert (first.model, second.model) == ("halo", "halo-2")
    assert np.array_equal(rates(first), before)
    assert not np.allclose(rates(second), before)


def test_a_model_takes_its_shape_to_another_process():
    model = BeamModel(typed(HALO), 60, own=[3], **BEAMS)
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).curves()['model'].sum())"
    printed = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(model))
    assert float(printed) == pytest.approx(rates(model).sum())


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ("halo", "not a beam shape.*its file as shapes"),
        (lambda psi, radius: -psi, "Write it with def"),
        (np.hypot, "Write it with def"),
        (typed(HALO.replace("(0.5, 6)", "2")), "halo has the wrong arguments"),
        (typed(HALO.replace("-((", "psi.size * ((")), "for single numbers alike"),
    ],
)
def test_a_bad_shape_gets_one_message(shape, message):
    with pytest.raises(InputError, match=message):
        BeamModel(shape, 60, **BEAMS)
