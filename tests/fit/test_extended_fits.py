"""Fits of other forms than the paper's, with their intervals, tests and reports."""

import json
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from helpers import (
    AWKWARD,
    CRAB_VIEW,
    crab_like,
    made_up_fit,
    report_on,
    results_of,
    simulated,
    with_peak,
    write_csv,
)
from scipy import stats

from twinbeam.cli import main
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.effort import EFFORTS, Effort
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.search.minima import no_worse_than
from twinbeam.fit.statistic import deviance
from twinbeam.inference.assess import assess
from twinbeam.inference.comparison.shapes import Comparison
from twinbeam.inference.constraints.record import Constraint
from twinbeam.inference.constraints.search import constrain
from twinbeam.inference.extension_trials import Trial
from twinbeam.inference.extensions.answers import answers
from twinbeam.inference.extensions.nested_fits import fit_nested, nested_forms
from twinbeam.inference.extensions.nested_test import NestedTest
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.systematics.refit import repeat_fit
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import LADDER, PAPERS, SIMPLE_PAIRS, Form
from twinbeam.model.parameters import exchange_beams
from twinbeam.records import read_record
from twinbeam.report.figures import style
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.extensions import extensions_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.panels import FitView
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure
from twinbeam.report.pages.explorer import explorer_content
from twinbeam.report.tables.extensions import extensions_sheet
from twinbeam.report.tables.macros import macros
from twinbeam.report.tables.parameters import parameters_sheet

TOKEN = Effort(1, 4e3, 4e3, refined_cells=1, other_minima=1)
FORMS = {
    "simple pairs": ("plsec", SIMPLE_PAIRS),
    "bent": ("mlp", Form(elliptical=True, moving_axis=True)),
    "own and reduced": ("ring", Form(degrees={"eta": 2}, fixed={"index": 0, "rho": 0.9})),
    "shared shape": ("plsec", Form(shared=("gamma", "sharpness", "alpha"))),
}


@pytest.fixture(scope="module")
def found(two_bands, own_shapes):
    assert own_shapes.is_file()
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(EFFORTS, "quick", TOKEN)
        fits = {name: fit_form(two_bands, *given, effort="quick") for name, given in FORMS.items()}
        return {name: assess(two_bands, fit) for name, fit in fits.items()}


@pytest.mark.parametrize("name", FORMS)
def test_a_fit_keeps_to_its_form_and_gives_back_its_deviance(found, two_bands, tmp_path, name):
    (model, form), fit, intervals = FORMS[name], found[name].fit, found[name].intervals
    found[name].write(tmp_path / "fit.json", tmp_path / "intervals.json")
    assert (read_fit(tmp_path / "fit.json"), fit.form) == (fit, form)
    assert (
        read_record(Intervals, tmp_path / "intervals.json").bands[0].families
        == intervals.bands[0].families
    )
    for data, band, own in zip(two_bands, fit.best.bands, intervals.bands, strict=True):
        counts = expected_counts(data.edges, band.parameters, fit.best.theta_a_deg, model)
        assert deviance(data, counts) == pytest.approx(band.deviance, abs=0.5)
        pairs = zip(band.parameters.pairs, fit.best.bands[0].parameters.pairs, strict=True)
        for prefix, (pair, first) in zip(("", "second_"), pairs, strict=False):
            for key in form.shared:
                assert getattr(pair, key) == pytest.approx(getattr(first, key), rel=1e-6)
            for key, value in form.fixed.items():
                assert getattr(pair, key) == pytest.approx(
                    np.zeros(4) if key == "index" else value, abs=1e-4
                )
            assert not any(pair.eta[form.degrees.get("eta", 4) :])
            for key, value in pair.flat().items():
                if interval := own.parameters.get(prefix + key):
                    assert interval.best == pytest.approx(value, abs=1e-3), key
                    assert (interval.kind(90) == "fixed") == (key in form.fixed)
    if form.is_extended:
        assert fit.alternatives[-1].form == form.unextended
        assert fit.best.deviance <= fit.alternatives[-1].deviance


@pytest.mark.parametrize("name", ["bent", "own and reduced"])
def test_constraints_and_systematics_keep_the_form(found, two_bands, monkeypatch, name):
    monkeypatch.setitem(EFFORTS, "quick", TOKEN)
    fit = found[name].fit
    best = constrain(two_bands, fit, Constraint("a", (30, 30), [{"gamma": (2, 2)}, {}])).best
    band = best.bands[0].parameters
    assert (best.theta_a_deg, band.gamma) == pytest.approx((30, 2))
    assert band.theta_q_slope_deg if name == "bent" else band.rho == pytest.approx(0.9)
    repeat = repeat_fit(two_bands, fit, "control", two_bands)
    assert repeat.followed["deviance"] < fit.best.deviance + 0.1
    assert set(repeat.searched["bands"][0]) <= set(found[name].intervals.bands[0].parameters)


def test_a_search_that_finds_nothing_better_keeps_the_simpler_fit(fits, two_bands):
    [kept] = no_worse_than(fits["mlp"], [], Form(pairs=2))
    band = kept.bands[0]
    assert band.parameters.second_pair
    counts = expected_counts(two_bands[0].edges, band.parameters, kept.theta_a_deg, "mlp")
    assert deviance(two_bands[0], counts) == pytest.approx(band.deviance, abs=0.2)


@pytest.mark.parametrize("name", list(FORMS)[:3])
def test_every_report_takes_every_form(found, two_bands, tmp_path, pdflatex, name):
    (model, form), fit, intervals = FORMS[name], found[name].fit, found[name].intervals
    results = results_of(two_bands, {model: found[name]}, AWKWARD)
    test = NestedTest(50, [20, 25, 30], 1)
    trials = [Trial(results, "own", found[name], each) for each in (None, test)]
    makers = (geometry_figure, tracks_figure, dominance_figure, skymap_figure)
    view = FitView(fit, "x", intervals, two_bands)
    figures = [make(FitView(fit, "x")) for make in makers] + [families_figure(view)]
    profile = profile_figure(view)
    headings = (figure.get_label() for figure in (*figures, profile))
    assert all(str(form) in heading for heading in headings)
    style.save(extensions_figure(trials), [tmp_path / "a.png"])
    drawn = {line.get_label(): line.get_ydata() for line in profile.axes[0].lines}
    beams = [drawn[f"Beam{k + 1}"] for k in range(2 * form.pairs)]
    assert sum(beams) + drawn["Background"][0] == pytest.approx(drawn["Model"])
    assert len(explorer_content(results)["models"][0]["bands"][0]["beams"]) == len(beams)
    assert ("second_rho" in parameters_sheet([results], model).data().colnames) == (form.pairs > 1)

    body = [macros([results]), *(sheet.tex() for sheet in report_on(results).sheets().values())]
    body.append(extensions_sheet(trials).tex())
    document = [r"\documentclass{article}\begin{document}", *body, r"\end{document}"]
    (tmp_path / "a.tex").write_text("\n".join(document))
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-2000:]


def test_auto_gives_a_faint_pulse_few_parameters_and_a_bright_one_more():
    edges = np.linspace(0, 1, 51)
    rates = 10 + 25 * np.exp(-(((edges[:-1] - 0.4) / 0.08) ** 2))
    faint = [Phaseogram("a", edges, np.random.default_rng(0).poisson(rates).astype(float))]
    few, more = (
        fit_form(bands, "plsec", "auto", effort="quick")
        for bands in (faint, [simulated("a", crab_like(), 100, 0)])
    )
    assert few.form == LADDER["bare"]
    assert more.parameters > 13
    assert all(more.bic < r.deviance + r.parameters * np.log(100) for r in more.alternatives)


def test_more_parameters_must_pay_for_themselves_in_a_verdict():
    plsec, mlp = made_up_fit(), made_up_fit("mlp", 1050)
    assert Comparison(plsec, mlp, 5).verdict == "plsec"
    assert Comparison(plsec, replace(mlp, form=LADDER["moderate"]), 5).verdict == "undecided"


def test_the_p_value_is_uniform_for_chi_squared_gains():
    gains = np.random.default_rng(0).chisquare(9, (3000, 6)) * 3
    tests = [NestedTest(row[0], row[1:].tolist(), 1) for row in gains]
    assert stats.kstest([test.p_value for test in tests], "uniform").statistic < 0.04
    assert 0.02 < np.mean([test.verdict == "needed" for test in tests]) < 0.06


def test_replicas_that_agree_by_luck_prove_nothing():
    assert NestedTest(137, [127, 128, 128, 129, 130], 1).verdict == "cannot tell"


def test_which_forms_are_compared():
    assert nested_forms("elliptical", PAPERS) == (PAPERS, Form(elliptical=True))
    assert nested_forms("simple_pair", PAPERS)[0] == replace(SIMPLE_PAIRS, pairs=1)
    assert nested_forms("own", LADDER["bare"]) == (LADDER["bare"], PAPERS)


def test_the_papers_crab_has_a_bridge_and_no_second_one():
    band = made_up_fit().best.bands[2].parameters
    ours = answers(band, CRAB_VIEW, "plsec")
    assert ours.bridge_share > 0.1 > 10 * ours.bridge2_share
    assert ours.near_share > 0.5, "Beam2, with P2 and the bridge, is the nearer"
    assert answers(exchange_beams(band, CRAB_VIEW), CRAB_VIEW, "plsec") == pytest.approx(
        ours, rel=1e-4
    )


@pytest.mark.usefixtures("tiny_effort")
def test_the_command_line(own_shapes, two_bands, tmp_path, capsys):
    out = tmp_path / "fit.json"
    command = ["fit", str(write_csv(tmp_path / "a.csv", two_bands[0].counts)), "--out", str(out)]
    for options, message in (
        (["--model", "plsc"], "Did you mean plsec?"),
        (["--model", "mlp", "--share", "t0"], "only with rho"),
        (["--model", "mlp", "--degree", "eta=5"], "Give 0 to 4"),
        (["--model", "mlp", "--fix", "rho=7"], "within 0 to 3"),
    ):
        assert main([*command, *options]) == 1
        assert message in capsys.readouterr().err
    options = ["--model", "ring", "--shapes", str(own_shapes), "--effort", "quick", "--moving-axis"]
    assert main([*command, *options, "--fix", "sigma_ver=0", "--degree", "alpha=1"]) == 0
    stored = json.loads(out.read_text())
    assert read_fit(out).form == Form(
        moving_axis=True, degrees={"alpha": 1}, fixed={"sigma_ver": 0}
    )
    assert stored["own_parameters"] == ["width"]
    out.write_text(json.dumps(stored | {"model": "other"}))
    with pytest.raises(InputError, match="under shapes") as refusal:
        read_fit(out)
    assert "not whole" not in str(refusal.value)


def test_a_gain_within_the_searchs_own_scatter_proves_nothing():
    assert NestedTest(100, [5, 6, 7, 8, 9], 1).verdict == "needed"
    assert NestedTest(100, [5, 6, 7, 8, 9], 1, allowance=95).verdict == "cannot tell"


@pytest.mark.usefixtures("tiny_effort")
def test_a_replicas_smaller_fit_cannot_miss_its_truth():
    truth = made_up_fit()
    truth = replace(truth, best=replace(truth.best, bands=truth.best.bands[1:2]))
    bright = with_peak(truth.best.bands[0].parameters, 1e6)
    truth = replace(
        truth, best=replace(truth.best, bands=(replace(truth.best.bands[0], parameters=bright),))
    )
    data = simulated("a", bright, 100, 0)
    smaller, _ = fit_nested([data], truth, Form(moving_axis=True), effort="quick")
    at_truth = deviance(data, expected_counts(data.edges, bright, CRAB_VIEW, "plsec"))
    assert smaller.best.deviance < at_truth
