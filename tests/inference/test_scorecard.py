"""The paper's numbers, its solution refitted, and the verdicts on its claims."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from astropy.table import Table
from helpers import (
    DATA,
    crab_like,
    made_up_fit,
    made_up_posterior,
    made_up_results,
    report_on,
    results_of,
    with_peak,
    with_posteriors,
)

from twinbeam.fit.joint import fit_bands
from twinbeam.fit.result import Options
from twinbeam.fit.statistic import deviance
from twinbeam.inference.assess import assess
from twinbeam.inference.paper.claims import NEBULA, THETA_A, band_claims
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.geometry_search import search_published_geometry
from twinbeam.inference.paper.geometry_search_record import read_solution, write_solution
from twinbeam.inference.paper.tables import published
from twinbeam.inference.posterior.draws import Draws, row_of
from twinbeam.inference.posterior.systematic import MEASURED
from twinbeam.inference.scorecard.probable import Chance, chances, write_chances
from twinbeam.inference.scorecard.required import RULES, judge_free
from twinbeam.inference.simulate import simulate, simulate_published
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import derive

CRAB = published("crab")


@pytest.mark.parametrize("name", ["crab", "geminga", "dragonfly", "vela"])
def test_the_numbers_are_the_papers(name):
    theirs = json.loads((DATA / "reference/published_tables.json").read_text())[name]
    ours = published(name)
    assert (ours.model, ours.theta_a_deg) == (theirs["model"], theirs["theta_a_deg"])
    wanted = [{**band["parameters"], "ln_n0": 0} for band in theirs["bands"]]
    assert [band.to_dict() for band in ours.bands] == wanted


def test_any_bands_find_the_papers_nearest():
    assert published("dragonfly").columns([0.05, 0.3, 1]) == [0, 1, 2]
    assert CRAB.columns([10, 0, 0.5, None]) == [2, 0, 1, 1]
    assert CRAB.columns([None] * 3) == [0, 1, 2]


@pytest.mark.parametrize("column", range(3))
def test_the_papers_own_crab_has_the_features_that_it_claims(column):
    band = with_peak(CRAB.bands[column])
    derived = derive(band, CRAB.theta_a_deg)
    features = Features(band, CRAB.theta_a_deg, "plsec", (derived.t1, derived.t2))
    assert features.bridge_share() > 0.95
    assert features.counterpart() < 0.05
    assert features.share_near_p1() > 0.9
    assert features.background_share() > 0.95


def test_a_share_that_rounds_to_zero_has_no_sign():
    [claim] = [own for own in band_claims(CRAB) if own.feature is Features.counterpart]
    assert replace(claim, feature=lambda _: -1e-17).values([None]).endswith(" is 0%")


def test_hollowness_is_judged_only_where_we_look():
    def depth(tilt, index):
        plain = {"eta": (), "index": (index,), "alpha": (), "psi0_deg": 30, "sharpness": 2}
        return Features(crab_like(theta_c_deg=tilt, **plain), 60, "plsec", (0, 0.4)).hollowness()

    assert depth(110, -2) == pytest.approx(20, abs=0.5), "a ridge at 30°, seen from 10° outwards"
    assert depth(118, 0) == 0
    assert math.isnan(depth(90, -1))


@pytest.mark.parametrize("shift", [0.0, 0.47])
@pytest.mark.usefixtures("tiny_effort")
def test_data_made_from_the_papers_solution_keep_it(tmp_path, shift):
    edges, rng = np.linspace(0, 1, 101), np.random.default_rng(0)
    truths = [with_peak(replace(band, t0=band.t0 + shift)) for band in CRAB.bands]
    sources = [(edges, band, CRAB.theta_a_deg, "plsec") for band in truths]
    bands = [simulate(f"b{k}", *source, rng) for k, source in enumerate(sources)]
    solution = search_published_geometry(bands, "crab", fit_bands(bands, "plsec", effort="quick"))
    truth = sum(deviance(d, expected_counts(*s)) for d, s in zip(bands, sources, strict=True))
    assert solution.phase_shift == pytest.approx(shift, abs=0.02)
    assert solution.released.deviance <= solution.held.deviance <= truth
    assert solution.held.theta_a_deg == pytest.approx(69.5)
    assert solution.at_published_theta_a.theta_a_deg == pytest.approx(69.5)
    for band, theirs in zip(solution.held.bands, truths, strict=True):
        for name, rounding in (
            ("rho", 0.005),
            ("z", 0.005),
            ("theta_q_deg", 0.05),
            ("gamma", 0.05),
        ):
            assert abs(getattr(band.parameters, name) - getattr(theirs, name)) < 1.001 * rounding
    write_solution(solution, tmp_path / "a.json")
    assert read_solution(tmp_path / "a.json") == solution


def markdown(results):
    return report_on(results).scorecard_markdown()


def verdicts(results):
    rows = judge_free(results)
    assert {row.rule for row in rows} <= set(RULES)
    return {row.claim: row.outcome for row in rows}


def verdict(results, words):
    [found] = [value for claim, value in verdicts(results).items() if words in claim]
    return found


def test_a_sharp_minimum_at_the_papers_solution_agrees_with_it():
    results = made_up_results(made_up_fit(), made_up_fit("mlp", 6000))
    found = verdicts(results)
    doubted = [claim for claim, value in found.items() if value != "agrees"]
    assert "trailing wing" in doubted[0], "with the paper's own values Beam1 dominates the peak too"
    assert doubted[1:] == list(found)[-2:]


def test_the_viewing_angle_follows_the_curve():
    assert verdict(made_up_results(made_up_fit(slope=0.1)), "Viewing angle") == "cannot tell"
    far = made_up_results(made_up_fit(view=30), held=1500)
    assert verdict(far, "Viewing angle") == verdict(far, "nebula") == "disagrees"
    flat = made_up_results(made_up_fit(view=30, slope=0.1), held=1500)
    assert verdict(flat, "Viewing angle") == "cannot tell", "one shallow search is no evidence"
    assert verdict(flat, "error of ΘA") == "disagrees"
    assert verdict(made_up_results(made_up_fit(slope=1000)), "error of ΘA") == "agrees"


def test_a_model_that_does_not_fit_decides_nothing_about_geometry():
    results = made_up_results(replace(made_up_fit(), rejected=True), made_up_fit("mlp", 6000))
    decided = [row.rule for row in judge_free(results) if row.outcome != "cannot tell"]
    assert decided == ["model", "size"]
    assert all("does not fit" in row.note for row in judge_free(results))


@pytest.mark.parametrize(
    ("mlp", "scatter", "which", "size"),
    [
        (1005, 0, "cannot tell", "disagrees"),
        (1030, 0, "agrees", "disagrees"),
        (1030, 40, "cannot tell", "disagrees"),
        (900, 0, "disagrees", "disagrees"),
        (2990, 40, "agrees", "cannot tell"),
    ],
)
def test_a_preference_must_exceed_the_searches_scatter(mlp, scatter, which, size):
    results = made_up_results(made_up_fit(scatter=scatter), made_up_fit("mlp", mlp))
    assert (verdict(results, "Preferred"), verdict(results, "in favour")) == (which, size)
    assert verdict(replace(results, whole_catalogue=False), "in favour") == "cannot tell"


@pytest.mark.parametrize(
    ("best", "other", "cost", "wanted"),
    [
        (1, 2, 5, "cannot tell"),
        (1, 2, 50, "agrees"),
        (2, 1, 12, "cannot tell"),
        (2, 1, 15, "disagrees"),
    ],
)
def test_other_minima_of_single_bands_count(best, other, cost, wanted):
    """A claim falls with one band, and needs all three to stand."""
    fit = made_up_fit(rho=best)
    choices = tuple(
        ((b.deviance + cost, replace(b.parameters, rho=other)),) for b in fit.best.bands
    )
    fit = replace(fit, survey=(Options(fit.best.theta_a_deg, choices),))
    assert verdict(made_up_results(fit, held=1500), "light cylinder") == wanted


@pytest.mark.parametrize(("lead", "wanted"), [(280, "agrees"), (200, "disagrees")])
def test_axes_are_compared_as_lines(lead, wanted):
    assert (
        verdict(made_up_results(made_up_fit(theta_q_deg=lead), held=1500), "right angle") == wanted
    )


def test_weighted_counts_cannot_test_gemingas_background():
    results = made_up_results(
        made_up_fit("mlp", background=1e-3),
        paper="geminga",
    )
    assert verdict(results, "all phases") == "agrees"
    weighted = replace(
        results, bands=[replace(data, variance=data.counts) for data in results.bands]
    )
    assert verdict(weighted, "all phases") == "cannot tell"
    assert "The claim is about unweighted counts" in markdown(weighted)


def test_nothing_is_decided_without_a_pulse():
    results = made_up_results(replace(made_up_fit(), pulsation_p_value=0.5))
    assert set(verdicts(results).values()) == {"cannot tell"}


def test_the_scorecard_opens_with_the_data_and_keeps_names_as_text():
    results = replace(made_up_results(made_up_fit()), title="a|b <i>*c*")
    text = markdown(results)
    assert text.index("How the data differ") < text.index("| The paper's claim |")
    assert r"## a\|b \<i\>\*c\* (simulated)" in text
    assert "say nothing about the real pulsar" in text
    assert "no claim applies" in markdown(replace(results, geometry_search=None))


@pytest.mark.parametrize(("paper", "model"), [("crab", "plsec"), ("geminga", "mlp")])
def test_every_cell_of_the_scorecard_is_a_sentence(paper, model):
    text = markdown(made_up_results(made_up_fit(model), paper=paper))
    rows = [line.strip("|").split(" | ") for line in text.splitlines() if line.startswith("| ")][1:]
    assert len(rows) >= 15
    for claim, answer in rows:
        assert re.fullmatch(r"[A-ZΘ2].* (is|are|[a-z]+s) .*\.", claim.strip())
        assert re.fullmatch(r"\*\*[A-Z][a-z, ]+\.\*\* [A-Z].* .*\.", answer.strip())


def test_stored_probabilities_answer_the_third_question(tmp_path):
    stored = {"crab": [Chance(THETA_A, 0.995), Chance(NEBULA, 0.4, assumed=True)]}
    write_chances(stored, tmp_path / "physical/probabilities.json")
    results = made_up_results(fit := made_up_fit())
    results = with_posteriors(results, plsec=made_up_posterior(fit))
    text = report_on(results, folder=tmp_path).scorecard_markdown()
    assert "**Over 98%.**" in text
    assert "**40%.** It is assumed by the priors" in text


@pytest.mark.parametrize(("prior", "least", "most"), [(None, 0.8, 1), ((45, 1), 0, 0)])
def test_a_claims_probability_includes_the_systematic_error(prior, least, most):
    """Every draw lies one offset from the paper's angle, with a site as much too far out."""
    view = CRAB.theta_a_deg - MEASURED.offset_deg
    fit = made_up_fit(view=view, rho=1.4)
    row = row_of(
        view, 0.1, {band.name: band.parameters for band in fit.best.bands}, [[0.5] * 2] * 3
    )
    found = replace(made_up_posterior(fit), draws=Draws(Table([row] * 5)))
    found.sampling.priors["theta_a_deg"] = prior
    given = chances(with_posteriors(made_up_results(fit), plsec=found).others["physical"])
    [site] = (claim.claim for claim in band_claims(CRAB) if claim.feature is Features.rho)
    probable = {own.claim: own.probability for own in given}
    assert least <= probable[THETA_A] <= most
    assert least <= probable[site] <= most


def test_no_claim_is_refuted_by_data_in_which_it_is_true():
    """A free fit beats the true geometry by far more than one parameter's 3σ."""
    bands = [
        simulate_published("crab", f"b{k}", *gev, 200, 1) for k, gev in enumerate(CRAB.energy_gev)
    ]
    fit = fit_bands(bands, "plsec", effort="quick", threads=2)
    found, solution = (
        assess(bands, fit, threads=2),
        search_published_geometry(bands, "crab", fit, 2),
    )
    results = replace(results_of(bands, {"plsec": found}), paper=CRAB, geometry_search=solution)
    # The tables' own Beam1 also dominates P1's peak, so that one claim is false in these data.
    refuted = [claim for claim, verdict in verdicts(results).items() if verdict == "disagrees"]
    assert all("trailing wing" in claim for claim in refuted)
