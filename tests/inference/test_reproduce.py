"""The published solution, and the scorecard's first question."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import CHECKOUT, literal_counts, made_up_fit, made_up_results, report_on

from twinbeam.config.reader import check_config, read_config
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


@pytest.mark.parametrize(
    ("name", "most"), [("crab", 1360), ("geminga", 1600), ("dragonfly", 1400), ("vela", 5800)]
)
def test_the_papers_solution_describes_the_public_light_curves(public_data, name, most):
    path = CHECKOUT / "config/lightcurves.yaml"
    pulsar = check_config(read_config(path), path).pulsars[name]
    source = public_data / "3pc/lightcurves" / lightcurve_file(pulsar.lightcurve)
    found = reproduced([from_binned(pulsar.completed(b), source) for b in pulsar.bands], name)
    assert found.best.fit.best.deviance < most
    assert found.record.released_deviance <= found.best.fit.best.deviance
    assert all(each.bridge_share() > 0.5 for each in found.features(found.best.fit))
    assert outcomes(found, "makes the bridge") == {"input" if name == "dragonfly" else "reproduced"}
    best = found.best.fit.best
    for data, band, theirs in zip(
        found.bands, best.bands, (found.paper.bands[k] for k in found.columns), strict=True
    ):
        for key in ("rho", "z", "theta_c_deg", "theta_q_deg", "gamma", "sigma_ver"):
            moved = abs(getattr(band.parameters, key) - getattr(theirs, key))
            assert moved <= 1.001 * found.paper.rounding[key]
        stored = band.parameters.to_dict()
        counts = literal_counts(data.edges, stored, best.theta_a_deg, found.best.fit.model, 40)
        assert deviance(data, counts) == pytest.approx(band.deviance, abs=1.5)


def test_data_drawn_from_the_tables_give_the_tables_back(simulated_crab):
    fit = simulated_crab.best.fit
    assert fit.best.deviance < 300
    assert (fit.solution, fit.simulated) == ("published", True)
    assert "minimum_not_repeated" not in fit.flags
    for band, theirs in zip(fit.best.bands, CRAB.bands, strict=True):
        assert band.parameters.eta[0] == pytest.approx(theirs.eta[0], rel=0.5)
    assert outcomes(simulated_crab, "cut off sharply") == {"reproduced"}
    assert 0.5 < fit.best.bands[1].parameters.sharpness / CRAB.bands[1].sharpness < 2
    assert outcomes(simulated_crab, "Statistical") == {"not testable"}


def test_a_held_value_is_never_counted_as_reproduced(simulated_crab):
    for words in ("ΘA matches", "Viewing angle", "light cylinder", "right angle"):
        assert outcomes(simulated_crab, words) == {"input"}


def test_a_refitted_value_that_moved_is_not_reproduced(simulated_crab):
    def with_sharpness(*values):
        fit = simulated_crab.best.fit
        pairs = zip(fit.best.bands, values, strict=True)
        bands = tuple(replace(b, parameters=replace(b.parameters, sharpness=v)) for b, v in pairs)
        changed = replace(fit, best=replace(fit.best, bands=bands))
        return replace(
            simulated_crab, estimates=simulated_crab.estimates | {"plsec": Estimate(changed)}
        )

    assert outcomes(with_sharpness(11, 14, 2), "tabulated sharpness") == {"partly"}
    assert outcomes(with_sharpness(2, 2, 2), "tabulated sharpness") == {"not reproduced"}


def test_freeing_the_other_parameters_never_shrinks_an_error(simulated_crab):
    errors = [each for band in simulated_crab.record.errors for each in band.values()]
    assert all(0 < each.others_fixed <= each.others_free for each in errors)


def test_tables_and_pages_set_the_paper_beside_the_refit_and_keep_names_as_text(simulated_crab):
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


def test_the_page_opens_with_the_claims_that_hold_and_those_that_fail(simulated_crab):
    page = report_on(simulated_crab, solution="published").page()
    opening = page.partition('<h2 id="figures">')[0]
    assert opening.count("claims that a refit can test") == 1
    holds, _, fails = opening.partition("<dt>Not reproduced</dt>")
    assert "Beam2 makes the bridge" in holds
    assert "Beam1 dominates only P1&#39;s trailing wing." in fails
    assert "near the light cylinder" not in opening, "an input is no finding"


def test_the_scorecard_asks_both_questions(simulated_crab):
    fit = replace(made_up_fit(deviance=100), rejected=True)
    results = replace(made_up_results(fit), others={"published": simulated_crab})
    text = report_on(results).scorecard_markdown()
    assert "published solution? | Do the data require it, in the free fit? |" in text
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
