import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from eventlists import event_list
from helpers import CHECKOUT, write_csv

import twinbeam

pytestmark = pytest.mark.usefixtures("tiny_effort")


@pytest.mark.usefixtures("mirrored")
def test_the_manual_and_the_tutorial_run(tmp_path):
    manual = (CHECKOUT / "docs/python.md").read_text()
    assert all(f"`{name}" in manual for name in twinbeam.__all__)
    block, own_parameters = re.findall(r"(?s)```python\n(.*?)```", manual)
    exec(block + own_parameters, names := {})
    assert "local" in names["fit"].flags
    (tmp_path / "start.yaml").write_text(re.findall(r"(?s)```yaml\n(.*?)```", manual)[0])
    assert twinbeam.BeamModel.load(tmp_path / "start.yaml").parameters["high"]["psi0_deg"] == 45
    assert len(block.splitlines()) <= 5
    assert (tmp_path / "fit.png").is_file()
    notebook, names = nbformat.read(CHECKOUT / "docs/tutorial.ipynb", 4), {}
    nbformat.validate(notebook)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        if "slow" not in cell.metadata.get("tags", ()):  # test_physical.py makes those calls.
            exec(cell.source, names)
    assert -2 * names["like"].log_likelihood(names["x"]) == pytest.approx(
        names["fit"].deviance, abs=0.5
    )
    simulated = twinbeam.fit_beams(names["fit"].simulate(seed=1), effort="quick")
    assert "(simulated)" in str(simulated)
    assert simulated.plot()._repr_png_().startswith(b"\x89PNG")
    assert (
        names["loaded"].intervals()["low_90"].tolist()
        == names["fit"].intervals()["low_90"].tolist()
    )


def test_a_fit_repeats_saves_and_knows_its_data(tmp_path, two_bands):
    own, other = (
        twinbeam.load_phaseograms(write_csv(tmp_path / "a.csv", data.counts), name="<mine>")
        for data in two_bands
    )
    fit = twinbeam.fit_beams(own, effort="quick", complexity="simple")
    again = twinbeam.fit_beams(own, "PLSEC", effort="QUICK", complexity="Simple")
    assert all("not a measurement" in str(each) for each in (fit, fit.beam_model()))
    assert fit.to_pandas().equals(again.to_pandas())
    assert "&lt;mine&gt;" in fit._repr_html_()
    loaded = twinbeam.load_fit(path := fit.save(tmp_path / "saved"))
    assert loaded.deviance == fit.deviance
    assert np.array_equal(loaded.profile.to_table()["counts"], two_bands[0].counts)
    for misuse, message in (
        (lambda: other.save(tmp_path / "saved"), "holds other counts"),
        (lambda: twinbeam.load_fit(path, other), "not a fit of this profile"),
        (lambda: twinbeam.compare(fit, again), "not a PLSEC and an MLP fit"),
        (lambda: twinbeam.fit_beams(own, pair=2), "Did you mean pairs"),
        (lambda: twinbeam.load_pulsar("Crabb"), "Did you mean Crab"),
        (fit.intervals, "with_intervals"),
    ):
        with pytest.raises(twinbeam.InputError, match=message):
            misuse()


@pytest.mark.usefixtures("mirrored")
def test_lists_and_single_values_stand_for_each_other(tmp_path, two_bands):
    paths = [write_csv(tmp_path / f"{data.name}.csv", data.counts) for data in two_bands]
    assert twinbeam.load_phaseograms(paths).bands == ["low", "high"]
    one, listed = (twinbeam.load_pulsar("vela", own) for own in (("1 GeV", None), [(1, None)]))
    assert str(one) == str(listed)
    with pytest.raises(twinbeam.InputError, match="are not pairs"):
        twinbeam.load_pulsar("vela", [0.1, 1, 3])


@pytest.mark.usefixtures("mirrored")
def test_an_offset_is_added_to_every_phase(public_data):
    def counts(load, *given, **keys):
        return np.array(load(*given, (0.1, None), bins=40, **keys).to_table()["counts"])

    photons = event_list(Path("phased.fits"))
    for load, *given in ((twinbeam.load_pulsar, "vela"), (twinbeam.fold_photons, photons, None)):
        moved = counts(load, *given, phase_offset=-0.25)
        assert moved == pytest.approx(np.roll(counts(load, *given), -10))
        for offset in ("auto", np.nan):
            with pytest.raises(twinbeam.InputError, match="phase_offset"):
                load(*given, phase_offset=offset)


def test_photons_and_an_ephemeris_are_enough(public_data, monkeypatch):
    monkeypatch.setenv("TWINBEAM_OFFLINE", "1")
    files = public_data / "photons/crab_ft1.fits.gz", public_data / "ephemerides/crab_all.gro"
    with pytest.warns(UserWarning, match="DE200"):
        table = twinbeam.fold_photons(*files, radius=3).to_table()
    assert set(table["band"]) <= {"all", "low", "high"}
    assert table["phase_min"][np.argmax(table["counts"])] == pytest.approx(0.98, abs=0.015)
