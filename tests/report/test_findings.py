"""The sentences that open the report, and its warnings."""

import json
import math
from dataclasses import replace

import pytest
from helpers import made_up_fit, made_up_posterior, made_up_results, report_on, with_posteriors

from twinbeam.api.fits import Fit
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.extension_trials import Trial
from twinbeam.inference.extensions.nested_test import NestedTest
from twinbeam.inference.intervals.record import Family
from twinbeam.inference.paper.claims import PREFERRED, THETA_A
from twinbeam.inference.paper.reproduction import Errors, Reproduction
from twinbeam.inference.posterior.record import failed_checks
from twinbeam.inference.scorecard.probable import Chance, write_chances
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.report.extension_findings import extension_findings
from twinbeam.report.findings import findings, findings_text
from twinbeam.report.headings import heading
from twinbeam.report.tables.macros import macros, physical_macros
from twinbeam.report.tables.physical import credible_sheet


def lead(results, question):
    """Each must fit its line of the text whole."""
    found = findings(results)
    assert found.answers[question].lead.replace("°", " deg") in findings_text([found])
    return found.answers[question].lead


def with_physical(plsec, mlp=None):
    results = made_up_results(made_up_fit(), made_up_fit("mlp"))
    given = {"plsec": plsec} | ({} if mlp is None else {"mlp": mlp})
    posteriors = {m: made_up_posterior(results.fits[m], **own) for m, own in given.items()}
    return with_posteriors(results, **posteriors)


def with_published(**changes):
    fits = {"plsec": replace(made_up_fit(), **changes), "mlp": made_up_fit("mlp", 6000)}
    errors = dict.fromkeys(("theta_a_deg", "rho", "theta_c_deg", "theta_q_deg"), Errors(1e-6, 1e-6))
    record = Reproduction("crab", 0.0, [False] * 3, 1000, 69.5, [errors] * 3)
    results = made_up_results(made_up_fit())
    estimates = {model: Estimate(fit) for model, fit in fits.items()}
    known = results.paper, None, True
    held = PublishedSolution("crab", "Crab", results.bands, estimates, *known, record=record)
    return replace(results, others={"published": held})


def test_the_first_answer_is_the_match_and_a_bound():
    results = with_published()
    low, *_, high = sorted(100 * match.residual for match in results.published.matches)
    assert lead(results, "Reproduced?").startswith(f"The tables match to {low:.1f}-{high:.1f}% of")
    assert (
        "2Δln L ≤ 5000, where the paper finds over 4000"
        in findings(results).answers["Reproduced?"].more
    )
    poor = findings(with_published(rejected=True)).answers["Reproduced?"].more
    assert "larger than the noise" in poor
    assert (
        "say nothing about the real pulsar"
        in findings(with_published()).answers["Reproduced?"].more
    )
    assert lead(made_up_results(made_up_fit()), "Reproduced?").startswith("Not tested")


@pytest.mark.parametrize(
    ("slope", "words"),
    [
        (1, "No: without priors, the viewing angle can be 56 to 84° (90%)."),
        (0.01, "No: without priors, the model fits at any viewing angle."),
        (7, "No other was found: the viewing angle is 68 to 72° (90%)."),
    ],
)
def test_the_second_answer_follows_the_interval(slope, words):
    assert lead(made_up_results(made_up_fit(view=70, slope=slope)), "Unique?") == words


def test_a_narrow_interval_is_not_yet_one_geometry():
    results = made_up_results(fit := made_up_fit(slope=7))
    family = Family(0, 69.5, (69, 70), fit.best.bands[0].parameters, 0.5, 1)
    results.best.intervals.bands[0].families.extend([family] * 2)
    assert "but unlike geometries fit" in lead(results, "Unique?")


def test_every_shape_that_fits_counts_and_no_other():
    fits = [made_up_fit(view=70, slope=7), made_up_fit("mlp", view=30, slope=7)]
    assert "can be 28 to 72°" in lead(made_up_results(*fits), "Unique?")
    fits[1] = replace(fits[1], rejected=True)
    assert "is 68 to 72°" in lead(made_up_results(*fits), "Unique?")
    assert lead(made_up_results(fits[1]), "Unique?").startswith("None fits well: even")


@pytest.mark.parametrize(("lower", "said"), [(500, "paper's by 500 in"), (20, "even the free fit")])
def test_a_poor_fit_can_still_beat_the_papers_geometry(lower, said):
    held = with_published().published
    free = replace(made_up_fit("plsec", held.best.fit.best.deviance - lower), rejected=True)
    assert said in lead(replace(made_up_results(free), others={"published": held}), "Unique?")


@pytest.mark.parametrize(
    ("plsec", "mlp", "words"),
    [
        ({}, None, "With priors and PLSEC, the viewing angle is 65° (90%: 60 to 70°)."),
        (
            {},
            {"ends": (40, 50), "ln_evidence": 9},
            "MLP, the viewing angle is 45° (90%: 40 to 50°)",
        ),
        ({}, {"ends": (40, 50), "ln_evidence": 1}, "is 40 to 70° (90%, either shape)"),
        (
            {},
            {"ends": (40, 50), "ln_evidence": -1, "error": 0.9, "poor": True},
            "PLSEC, the viewing angle is 65°",
        ),
        ({"converged": False}, None, "Not known yet"),
        ({"narrowing": 1.0}, None, "next to nothing"),
        ({"error": 0.9, "poor": True}, None, "No plausible beams fit: they need a model error of"),
        ({"error": 0.9}, None, "the viewing angle is 65°"),
        ({"poor": True}, None, "the viewing angle is 65°"),
    ],
)
def test_the_third_answer_gives_no_more_than_is_known(plsec, mlp, words):
    assert words in lead(with_physical(plsec, mlp), "Geometry?")


def test_the_sites_distance_is_given_only_where_the_data_tell_it():
    def second(**posterior):
        return findings(with_physical(posterior)).answers["Geometry?"].second

    assert second() == "The sites lie 0.8 to 1.2 light-cylinder radii from the spin axis (90%)."
    assert second(narrowing=1.0) == second(converged=False) == second(error=0.9, poor=True) == ""


def test_a_summary_says_why_a_large_number_decides_nothing():
    results = with_physical({"ln_evidence": 15}, {"converged": False})
    assert "+15.0 +- 0.1, not converged" in report_on(results).summary()


@pytest.mark.parametrize(
    ("mlp", "fault"),
    [
        ({"converged": False}, "not converged"),
        ({"error": 0.9, "poor": True}, "no plausible beams fit"),
        ({"poor": True}, ""),
    ],
)
def test_an_unreliable_posterior_is_withheld_or_marked_wherever_it_shows(tmp_path, mlp, fault):
    results = with_physical({}, {"ends": (41, 47), **mlp})
    found = results.physical.estimates["mlp"]
    assert found.fault == fault
    for text in (report_on(results).summary(), findings(results).answers["Geometry?"].more):
        assert "60 to 70" in text
        assert ("41 to 47" in text) == (not fault)
    sheet = credible_sheet([results.physical])
    assert {row["model"] for row in sheet.rows if not row["reliable"]} == (
        {"mlp"} if fault else set()
    )
    found.write(tmp_path / "fit.json", stored := tmp_path / "intervals.json", None)
    marks = [
        not json.loads(stored.read_text())["reliable"],
        "Do not quote" in sheet.tex(),
        "$41$ to $47$ (unreliable)" in physical_macros([results.physical]),
        "41 to 47° (unreliable)" in heading(found.fit, "x", found.intervals),
        "Do not quote"
        in report_on(results.physical, solution="physical").sheets()["goodness"].tex(),
        f"with MLP: {fault}" in " ".join(findings(results).warnings),
        not Fit("x", found, None).reliable,
        "credible intervals (unreliable)" in str(Fit("x", found, None)),
        str(Fit("x", found, None)).count("so do not quote the geometry"),
    ]
    assert marks == [bool(fault)] * 9


def test_a_fit_without_intervals_has_a_verdict_too():
    assert Fit("x", made_up_fit(), None).reliable
    assert not Fit("x", replace(made_up_fit(), rejected=True), None).reliable
    assert not Fit("x", made_up_posterior(made_up_fit()).fit, None).reliable, (
        "nothing vouches for it"
    )


def test_a_claim_gets_no_probability_from_an_unreliable_posterior(tmp_path):
    def answers(**plsec):
        physical = with_physical(plsec, {}).physical
        given = {physical.name: [Chance(THETA_A, 0.32), Chance(PREFERRED, 0.1)]}
        report = report_on(physical, folder=tmp_path, solution="physical")
        write_chances(given, report.paths.chances)
        [section] = report.scorecard()["sections"]
        return [cell.outcome for [cell] in section["rows"].values()]

    assert answers() == ["32%", "10%"]
    assert answers(error=0.9, poor=True) == ["It is not known", "10%"]


def test_only_the_checks_that_the_sampler_failed_are_named():
    assert failed_checks(1.04, 11, 100) == failed_checks(1.0, 0, None) == []
    assert failed_checks(1.02, 0, 99.6) == ["it has fewer than 100 effective samples"]
    assert len(failed_checks(1.05, 12, 9)) == len(failed_checks(*[math.nan] * 3)) == 3


def test_the_beam_shapes_are_compared_with_and_without_priors():
    def said(**mlp):
        return lead(with_physical({}, mlp), "Beam shape?")

    assert said() == "Neither PLSEC nor MLP is preferred in the free fit or with priors."
    assert said(ln_evidence=9) == "In the free fit, neither is preferred; with priors, MLP is."
    assert "priors" not in said(ln_evidence=9, converged=False)
    clear = made_up_results(made_up_fit(), made_up_fit("mlp", 1100))
    assert lead(clear, "Beam shape?") == "PLSEC is preferred in the free fit."
    assert "Beam shape?" not in findings(made_up_results(made_up_fit())).answers


def test_the_extensions_lines_give_the_verdict_with_its_numbers():
    results = made_up_results(made_up_fit())
    tests = {
        "second_pair": NestedTest(90, [20, 25, 30], 1),
        "elliptical": NestedTest(90, [5, 7, 9], 1, 88),
        "moving_axis": NestedTest(8, [5, 7, 9], 1),
    }
    trials = [
        Trial(results, name, results.best, test) for name, test in ({"base": None} | tests).items()
    ]
    lines = extension_findings(trials).splitlines()
    assert lines[0] == "Crab (simulated): without an extension, the PLSEC model fits."
    assert lines[1].startswith(
        "  second pair: needed; it fits. Gain 90, allowance 0, by chance 20 to 30"
    )
    assert lines[2].startswith("  elliptical: perhaps needed")
    assert lines[3].startswith("  moving axis: no need shown")


def test_no_angle_is_given_without_a_pulse():
    found = findings(made_up_results(replace(made_up_fit(), pulsation_p_value=0.5)))
    assert "deg" not in findings_text([found])
    assert found.warnings == [
        "There is no significant pulsation. Check the ephemeris and the cuts."
    ]


def test_without_a_pulse_no_solution_is_reliable_and_none_is_called_a_poor_fit():
    fit = replace(made_up_fit(), pulsation_p_value=0.5)
    held, sampled = with_published(pulsation_p_value=0.5).published, made_up_posterior(fit)
    free = with_posteriors(replace(made_up_results(fit), others={"published": held}), plsec=sampled)
    for name, own in {"free": free, **free.others}.items():
        assert own.best.fault == "no significant pulsation"
        summary = report_on(replace(own, others={}), solution=name).summary()
        assert summary.count(own.best.fault) == 1
        assert "poor" not in summary
    for found in (fit, free.best, sampled, sampled.fit):
        assert not Fit("x", found, None).reliable
        assert str(Fit("x", found, None)).count("no significant pulsation") == 1
    assert "neither fits" not in report_on(free).summary()
    assert "does not fit" not in extension_findings([Trial(free, "base", free.best, None)])
    sheets = report_on(free).sheets()
    assert not any(sheets["goodness"].data()["poor_fit"])
    sampling = report_on(free.physical, solution="physical").sheets()["goodness"]
    for sheet in (sheets["goodness"], sheets["intervals"], sampling):
        assert sheet.tex().count("no significant pulsation") == 1
        assert "does not fit" not in sheet.tex()
        assert "not converged" not in sheet.tex()


def test_the_usual_flags_stay_in_the_files_and_warn_nobody():
    fit = made_up_fit(scatter=5)
    bands = tuple(replace(band, at_limit=("gamma",)) for band in fit.best.bands)
    results = made_up_results(fit := replace(fit, best=replace(fit.best, bands=bands)))
    assert {"minimum_not_repeated", "at_limit"} <= set(fit.flags)
    assert "minimum not found twice; parameters at a limit" in macros([results])
    assert findings(results).warnings == []
    for text in (report_on(results).summary(), heading(fit, "x")):
        assert "twice" not in text
        assert "limit" not in text


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: made_up_results(replace(made_up_fit(), rejected=True)),
            "Try the target extensions",
        ),
        (lambda: with_physical({}, {"converged": False}), "MLP: not converged. Raise"),
        (
            lambda: made_up_results(made_up_fit(scatter=40), made_up_fit("mlp", 1030)),
            "to compare the beam shapes. Raise",
        ),
    ],
)
def test_a_warning_says_what_to_do(make, words):
    found = findings(make())
    [warning] = found.warnings
    assert words in warning
    assert warning in findings_text([found])


def test_the_text_is_a_few_short_lines_and_the_datas_warnings_come_first():
    results = with_physical({"converged": False}, {})
    bands = [
        replace(data, meta={**data.meta, "warnings": ["too long " * 20]}) for data in results.bands
    ]
    block, note = findings_text([findings(replace(results, bands=bands))]).split("\n\n")
    lines = block.splitlines()
    assert len(lines) == 6
    assert max(map(len, lines + note.splitlines())) <= 100
    assert lines[0] == "Crab (simulated) (2 warnings, all in index.html)"
    assert lines[-1].startswith("  Warning:     Too long")
    assert lines[-1].endswith("(see index.html)")
