import ast
import json
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest
import yaml
from helpers import (
    made_up_fit,
    made_up_intervals,
    made_up_posterior,
    made_up_results,
    with_posteriors,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.neighbours import catalogue, counterpart, source_of
from twinbeam.errors import InputError
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.phase_ranges import phase_ranges
from twinbeam.jobs.fields import write_configs
from twinbeam.jobs.params import Place
from twinbeam.report.fermipy_configs import fermipy_config
from twinbeam.report.tables.neighbours import Field, neighbours_table


@pytest.mark.parametrize("kind", ["PowerLaw", "LogParabola", "PLSuperExpCutoff4"])
def test_fluxes_against_the_catalogues_own_integrals(kind):
    rows = catalogue()[catalogue()["SpectrumType"] == kind][::10]
    ratios = [source_of(row).flux(1, 100) / row["Flux1000"] for row in rows]
    assert np.quantile(ratios, [0.05, 0.95]) == pytest.approx(1, abs=0.01)


def test_the_crabs_nebula_is_a_bright_neighbour_and_not_the_pulsar():
    crab = counterpart(None, (83.633, 22.0145))
    assert crab.name == counterpart("J0534+2200", None).name == "4FGL J0534.5+2200"
    bands = [Phaseogram("a", None, None, meta={"emin_gev": 3})]
    geminga = counterpart("J0633+1746", None)
    table = neighbours_table(
        [Field(s.association, s.position, 3, s, bands) for s in (crab, geminga)]
    )
    assert set(table[table["bright"]]["association"]) == {"Crab Nebula"}
    assert [len(found) for found in table.meta["warnings"].values()] == [1, 0]


def ranges_of(fit, offset=0.0):
    return phase_ranges(Estimate(fit, made_up_intervals(fit)), offset)


def holds(pieces, phase):
    return any(low <= phase % 1 < high for low, high in pieces)


@given(st.floats(-1, 1))
@settings(max_examples=8)
def test_the_papers_crab_at_any_phase_zero(offset):
    ranges = ranges_of(made_up_fit(), offset).ranges
    # The paper has P1 at 0, its bridge at 0.2, P2 at 0.4, and the off-pulse at 0.52 to 0.87.
    places = {"beam1": 0, "bridge": 0.2, "beam2": 0.4, "off_pulse": 0.7}
    assert all(holds(ranges[name], phase - offset) for name, phase in places.items())
    assert not holds(ranges["on_pulse"], 0.7 - offset)
    configs = [
        fermipy_config(n, ranges[n], "4FGL X", (0, 0), {}) for n in ("on_pulse", "off_pulse")
    ]
    parts = [part for config in configs for part in config["components"]]
    assert len(parts) in (2, 3)
    assert sum(part["gtlike"]["expscale"] for part in parts) == pytest.approx(1)
    assert all(0 <= p["selection"]["phasemin"] < p["selection"]["phasemax"] <= 1 for p in parts)


def test_beams_that_never_switch_off_have_no_off_pulse():
    found = ranges_of(made_up_fit("mlp"))
    assert found.ranges["on_pulse"] == [(0, 1)]
    assert "off_pulse" not in found.ranges
    assert "no true off-pulse" in found.notes[0]
    assert not ranges_of(replace(made_up_fit(), pulsation_p_value=0.5)).ranges


@pytest.mark.parametrize(
    ("posterior", "fault"),
    [
        ({}, ""),
        ({"converged": False}, "not converged"),
        ({"error": 0.9, "poor": True}, "no plausible beams fit"),
        (None, "the model does not fit"),
    ],
)
def test_ranges_from_an_unreliable_solution_say_so_in_every_file(tmp_path, posterior, fault):
    fit = replace(made_up_fit(), simulated=False, rejected=posterior is None)
    pulsar = made_up_results(fit)
    pulsar = replace(pulsar, bands=[replace(data, meta={}) for data in pulsar.bands])
    if posterior is not None:
        pulsar = with_posteriors(pulsar, plsec=made_up_posterior(fit, **posterior)).physical
    folder, crab = tmp_path / "crab/fermipy", Place("J0534+2200", None, False, False)
    warnings = write_configs(folder, pulsar, crab, {})
    stored = json.loads((folder / "ranges.json").read_text())
    assert stored["reliable"] == (not fault)
    configs = [(folder / f"{name}.yaml").read_text() for name in stored["ranges"]]
    assert len(configs) >= 4
    for text in (" ".join(warnings), " ".join(stored["notes"]), *configs):
        assert (f"unreliable ({fault})" if fault else "physical solution") in text
        assert ("unreliable" in text) == bool(fault)


def test_a_users_settings_pass_through_fermipys_schema():
    config = fermipy_config("a", [(0.1, 0.3)], None, (10, 20), {"selection": {"emin": 300}})
    assert (config["selection"]["emin"], config["model"]["sources"][0]["dec"]) == (300, 20)
    with pytest.raises(InputError, match="emn"):
        fermipy_config("a", [(0.1, 0.3)], "x", (10, 20), {"selection": {"emn": 300}})


def test_every_section_that_fermipys_analysis_knows_is_taken():
    """That class cannot be imported without the Fermitools, so its source is read."""
    tree = ast.parse((files("fermipy") / "gtanalysis.py").read_text())
    [analysis] = (node for node in tree.body if getattr(node, "name", "") == "GTAnalysis")
    assigned = (node for node in analysis.body if isinstance(node, ast.Assign))
    [defaults] = (node.value for node in assigned if node.targets[0].id == "defaults")
    own = {key.value: {} for key in defaults.keys if key.value != "components"}
    own["tsmap"] = {"multithread": True}
    assert own.keys() <= fermipy_config("a", [(0.1, 0.3)], "x", (10, 20), own).keys()


@pytest.mark.parametrize("own", [{}, {"data": {"ltcube": "mine.fits"}}])
def test_all_ranges_share_one_livetime_cube_and_one_filter(tmp_path, own):
    pulsar = made_up_results(replace(made_up_fit(), simulated=False))
    pulsar = replace(pulsar, bands=[replace(data, meta={}) for data in pulsar.bands])
    folder = tmp_path / "crab/fermipy"
    write_configs(folder, pulsar, Place("J0534+2200", None, False, False), own)
    configs = [yaml.safe_load(path.read_text()) for path in folder.glob("*.yaml")]
    [cube] = {config["data"]["ltcube"] for config in configs}
    assert all("DATA_QUAL>0" in config["selection"]["filter"] for config in configs)
    if own:
        assert (cube, list(folder.glob("*/*"))) == ("mine.fits", [])
    else:
        whole = yaml.safe_load((folder / "livetime/config.yaml").read_text())
        assert cube == f"../{whole['fileio']['outdir']}/ltcube_00.fits"
        assert whole["selection"] == configs[0]["selection"]
        assert "components" not in whole
