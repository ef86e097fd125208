"""The published solution, and the scorecard's first question."""

import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import CHECKOUT, DATA, literal_counts, made_up_fit, made_up_results, report_on

from twinbeam.config.reader import check_config, read_config
from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.errors import InputError
from twinbeam.fit.statistic import deviance
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paper.reproduce import reproduce
from twinbeam.inference.paper.tables import published
from twinbeam.inference.scorecard.reproduced import judge_published
from twinbeam.inference.simulate import simulate_published
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.jobs.sources import from_binned
from twinbeam.model import equations, geometry
from twinbeam.report.reproduction_words import caveats
from twinbeam.report.tables.published import published_sheets

CRAB = published("crab")


def reproduced(bands, name, whole_catalogue=True):
    fits, record = reproduce(bands, name)
    estimates = {model: Estimate(fit) for model, fit in fits.items()}
    paper = published(name)
    return PublishedSolution(
        name, name, bands, estimates, paper, None, whole_catalogue, record=record
    )


def outcomes(found, words):
    return {row.outcome for row in judge_published(found) if words in row.claim}


@pytest.fixture(scope="module")
def simulated_crab():
    drawn = (
        simulate_published("crab", f"b{k}", *gev, 100, 1) for k, gev in enumerate(CRAB.energy_gev)
    )
    # Each band has a phase zero of its own, as Vela's have in the paper.
    bands = [data.shifted(shift) for data, shift in zip(drawn, (0.3, 0.34, 0.3), strict=True)]
    return reproduced(bands, "crab", whole_catalogue=False)


def public_bands(public_data, name):
    path = CHECKOUT / "config/lightcurves.yaml"
    pulsar = check_config(read_config(path), path).pulsars[name]
    source = public_data / "3pc/lightcurves" / lightcurve_file(pulsar.lightcurve)
    return [from_binned(pulsar.completed(band), source) for band in pulsar.bands]


def check_within_the_printed_digits(found):
    """Against a second copy of the tables. σver has three decimals in Table 2, and two in 3."""
    halves = dict.fromkeys(("theta_c_deg", "theta_q_deg", "gamma", "psi0_deg"), 0.05)
    halves |= dict.fromkeys(("rho", "z", "sharpness"), 0.005) | {"alpha": 0.0005}
    halves |= dict.fromkeys(("eta", "index"), np.array([0.05, 0.05, 0.005, 0.0005]))
    halves["sigma_ver"] = 0.0005 if found.paper.model == "plsec" else 0.005
    table = json.loads((DATA / "reference/published_tables.json").read_text())[found.paper.name]
    best = found.best.fit.best
    assert best.theta_a_deg == table["theta_a_deg"]
    for band, theirs in zip(best.bands, table["bands"], strict=True):
        for key, half in halves.items():
            moved = np.subtract(getattr(band.parameters, key), theirs["parameters"][key])
            assert (np.abs(moved) <= half + 1e-12).all(), key


@pytest.mark.parametrize(
    ("name", "most"), [("crab", 1380), ("geminga", 1510), ("dragonfly", 3000), ("vela", 6800)]
)
def test_the_tables_match_the_public_light_curves(public_data, name, most):
    found = reproduced(public_bands(public_data, name), name)
    best = found.best.fit.best
    assert best.deviance < most
    check_within_the_printed_digits(found)
    assert found.record.released_deviance <= best.deviance
    assert min(each.bridge_share() for each in found.features(found.best.fit)) > 0.95
    assert outcomes(found, "makes the bridge") == {"reproduced"}
    assert any("choice of root" in words for words in caveats(found)) == (name == "dragonfly")
    for data, band, match in zip(found.bands, best.bands, found.matches, strict=True):
        stored = band.parameters.to_dict()
        counts = literal_counts(data.edges, stored, best.theta_a_deg, found.best.fit.model, 100)
        assert deviance(data, counts) == pytest.approx(band.deviance, abs=1.5)
        rms = np.sqrt(np.mean((data.counts - counts) ** 2))
        assert match.residual == pytest.approx(rms / np.ptp(counts), rel=0.02)

    assert 0 <= found.bound - (found.other.best.deviance - best.deviance) < 1
    assert found.record.as_in_appendix == (found.paper.model == "mlp")
    assert all(0.1 <= band.parameters.psi0_deg <= 180 for band in found.other.best.bands)
    if found.record.as_in_appendix:
        assert outcomes(found, "Appendix A") == {"input"}
        beta, theta_b = {"geminga": ((2.8, 3.2), (85, 95)), "dragonfly": ((0.9, 1.1), (65, 72.8))}[
            name
        ]
        for each in found.features(found.other):
            assert beta[0] - 1e-9 <= each.sharpness() <= beta[1] + 1e-9
            assert theta_b[0] <= each.site_polar_angle() <= theta_b[1]
            assert each.largest_index() < 0


def test_the_polarisation_curve_has_the_phase_zero_of_the_crabs_counts(public_data):
    """The paper finds the angle above its off-pulse level from P1's peak on."""
    curve = read_polarisation(public_data / "polarisation/Crab_Polarization_Angle.txt")
    level = np.median(curve.angle_deg[(curve.phase > 0.52) & (curve.phase < 0.87)])
    late = curve.phase > 0.93
    crossing = np.interp(level, curve.angle_deg[late], curve.phase[late])
    data = public_bands(public_data, "crab")[1]
    assert abs((data.centres[data.counts.argmax()] - crossing + 0.5) % 1 - 0.5) < 0.01


def test_data_drawn_from_the_tables_give_the_tables_back(simulated_crab):
    fit = simulated_crab.best.fit
    assert fit.best.deviance < 330
    assert (fit.solution, fit.simulated) == ("published", True)
    assert "minimum_not_repeated" not in fit.flags
    check_within_the_printed_digits(simulated_crab)
    for band, theirs, shift in zip(fit.best.bands, CRAB.bands, (0.3, 0.34, 0.3), strict=True):
        assert band.parameters.t0 == pytest.approx(theirs.t0 + shift, abs=0.003)
    assert all(0.5 < each.residual / each.noise < 1.5 for each in simulated_crab.matches)
    assert outcomes(simulated_crab, "Statistical") == {"not testable"}


def test_no_tabulated_value_is_judged_and_no_shape_is_chosen(simulated_crab):
    for words in ("ΘA matches", "Viewing angle", "light cylinder", "tabulated", "Preferred"):
        assert outcomes(simulated_crab, words) == set()
    assert outcomes(simulated_crab, "2Δln L") == {"bound"}


def test_bands_without_energies_are_said_to_go_by_order(simulated_crab):
    def summary(found):
        return " ".join(report_on(found, solution="published").summary().split())

    fit = simulated_crab.best.fit
    bands = tuple(replace(band, emin_gev=None, emax_gev=None) for band in fit.best.bands)
    bare = {"plsec": Estimate(replace(fit, best=replace(fit.best, bands=bands)))}
    found = replace(simulated_crab, estimates=simulated_crab.estimates | bare)
    assert "matched to the paper's by their order" in summary(found)
    assert "by their order" not in summary(simulated_crab)


def test_freeing_the_other_parameters_never_shrinks_an_error(simulated_crab):
    errors = [each for band in simulated_crab.record.errors for each in band.values()]
    assert all(0 < each.others_fixed <= each.others_free for each in errors)


def test_tables_and_pages_set_the_paper_beside_ours_and_keep_names_as_text(simulated_crab):
    found = replace(simulated_crab, title="a_b <i>")
    sheets = published_sheets([found])
    tables = {name: sheet.data() for name, sheet in sheets.items()}
    table, text = tables["plsec"], sheets["plsec"].tex()
    assert table["paper_sharpness"].tolist() == [11.32, 13.98, 152.0]
    assert r"a\_b" in text
    assert "(simulated)" in text
    assert "$152.00$" in text
    assert not any(tables["mlp"]["geometry_held"])
    page = report_on(found, solution="published").page()
    assert "<i>" not in page
    assert page.index("Fig. 3.") < page.index("Fig. 7.") < page.index("Fig. 8.")


def test_the_page_opens_with_the_match_and_what_follows_from_the_tables(simulated_crab):
    page = report_on(simulated_crab, solution="published").page()
    opening = page.partition('<h2 id="figures">')[0]
    assert opening.index("rms residual") < opening.index("2Δln L ≤")
    holds, _, fails = opening.partition("<dt>Does not follow</dt>")
    assert "Beam2 makes the bridge" in holds
    assert "Beam1 dominates only P1&#39;s trailing wing." in fails
    assert "near the light cylinder" not in opening, "an input is no finding"


def test_the_scorecard_asks_both_questions(simulated_crab):
    fit = replace(made_up_fit(deviance=100), rejected=True)
    results = replace(made_up_results(fit), others={"published": simulated_crab})
    text = report_on(results).scorecard_markdown()
    assert "paper's tables? | Do the data require it, in the free fit? |" in text
    assert f"lies {simulated_crab.best.fit.best.deviance - 100:.0f} above it" in text
    rows = [line for line in text.splitlines() if line.startswith("|")]
    assert {row.count("|") for row in rows} == {4}


def test_beam1_is_northern_and_is_seen_from_the_south():
    band, turn = CRAB.bands[1], np.linspace(0, 1, 7)
    sight = geometry.line_of_sight(CRAB.theta_a_deg)
    assert geometry.site(0, band, 1)[2] > 0 > sight[2]
    psi = np.degrees(np.arccos(geometry.beam_axis(turn, band, 1) @ sight))
    assert psi == pytest.approx(equations.axis_angle(turn, band, CRAB.theta_a_deg, 1))


def test_a_solution_that_applies_to_no_pulsar_is_refused(tmp_path):
    with pytest.raises(InputError, match="the published solution is for the paper's four"):
        check_config({"pulsars": ["J1709-4429"], "solutions": ["published"]}, tmp_path / "a.yaml")
