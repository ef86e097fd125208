"""The figures show the fit's own numbers, for any number of bands and any name."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from helpers import (
    AWKWARD,
    CRAB_VIEW,
    made_up_fit,
    made_up_intervals,
    made_up_posterior,
    made_up_results,
    models,
    random_band,
    results_of,
    seeds,
    with_posteriors,
)
from hypothesis import given
from matplotlib import rc_context
from matplotlib.figure import Figure

from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.errors import InputError
from twinbeam.fit.result import CurvePoint
from twinbeam.inference.estimate import Estimate
from twinbeam.model import equations, geometry
from twinbeam.model.parameters import derive
from twinbeam.report.captions import read_caption
from twinbeam.report.figures import style
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.outside_angles import outside_angles_figure
from twinbeam.report.figures.overview import overview_figure
from twinbeam.report.figures.panels import FitView, add_title
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.shapes import shapes_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure
from twinbeam.report.figures.viewing_angle import viewing_angle_figure
from twinbeam.report.headings import heading


def lines(axes):
    return {line.get_label(): line for line in axes.lines}


@given(seeds, models)
def test_the_vectors_give_the_papers_angles_and_delays(seed, model):
    band, view = random_band(seed, model)
    sight, t_det = geometry.line_of_sight(view), np.linspace(0, 1, 7)
    starts = []
    for beam in equations.BEAMS:
        t_psr = equations.pulsar_phase(t_det, band, view, beam, 0.5)
        psi = np.degrees(np.arccos(geometry.beam_axis(t_psr, band, beam) @ sight))
        assert psi == pytest.approx(equations.axis_angle(t_psr, band, view, beam))
        starts += list(t_det - t_psr + geometry.site(t_psr, band, beam, 0.5) @ sight / (2 * np.pi))
    assert np.cos(2 * np.pi * (np.array(starts) - starts[0])) == pytest.approx(1)


@pytest.mark.parametrize("count", [1, 4])
def test_every_figure_takes_any_bands_and_any_name(assessed, two_bands, tmp_path, count):
    fit, intervals = assessed["plsec"].fit, assessed["plsec"].intervals
    intervals = replace(intervals, bands=(intervals.bands * 2)[:count])
    bands = tuple(replace(band, name="_$50%^{") for band in (fit.best.bands * 2)[:count])
    curve = tuple(
        CurvePoint(p.theta_a_deg, (p.band_deviances * 2)[:count]) for p in fit.theta_a_curve
    )
    fit = replace(fit, best=replace(fit.best, bands=bands), theta_a_curve=curve)
    makers = (geometry_figure, tracks_figure, dominance_figure, skymap_figure)
    for figure in (
        *(make(FitView(fit, AWKWARD)) for make in makers),
        families_figure(FitView(fit, AWKWARD, intervals)),
        viewing_angle_figure(results_of(two_bands, {"plsec": Estimate(fit, intervals)}, AWKWARD)),
        profile_figure(FitView(fit, AWKWARD, intervals, (two_bands * 2)[:count], (0.66, 1.045))),
    ):
        style.save(figure, [tmp_path / "a.pdf"])
        assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
        assert figure.get_suptitle() == "Simulated data"
        assert f"{AWKWARD} (simulated)" in figure.get_label()
        assert figure.get_figwidth() in (style.COLUMN_WIDTH, style.PAGE_WIDTH)
        with rc_context(style.STYLE):
            parts = [*figure.axes, *figure.legends, *figure.texts]
            boxes = [part.get_tightbbox().padded(-1.5) for part in parts]
        assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_profile_is_the_sum_of_its_parts(fits, two_bands):
    fit = fits["plsec"]
    figure = profile_figure(FitView(fit, "x", bands=two_bands))
    drawn, band = lines(figure.axes[0]), fit.best.bands[0].parameters
    parts = sum(drawn[name].get_ydata() for name in ("Beam1", "Beam2"))
    assert drawn["Model"].get_ydata() == pytest.approx(parts + band.background)
    turns = drawn["$t_2$"].get_xdata()[0] - derive(band, fit.best.theta_a_deg).t2
    assert turns == pytest.approx(np.round(turns))


def test_the_crabs_cutoff_radius_is_as_the_paper_describes():
    """It puts Ψc between 80° and 95° in the two lower bands."""
    [radius] = (
        a for a in tracks_figure(FitView(made_up_fit(), "x")).axes if "Psi" in a.get_ylabel()
    )
    for line in radius.lines[:2]:
        assert 78 < 10 ** line.get_ydata().min() < 10 ** line.get_ydata().max() < 97


def test_the_sky_map_peaks_at_one_along_the_line_of_sight():
    image = skymap_figure(FitView(made_up_fit(sigma_ver=0), "x")).axes[1].images[0].get_array()
    row = round((180 - CRAB_VIEW) / 180 * (len(image) - 1))
    assert image[row].max() == pytest.approx(0, abs=0.02)


def test_the_sky_map_never_saturates_and_owns_up_to_a_wild_extrapolation():
    figure = skymap_figure(FitView(made_up_fit(), "x"))
    for axes in figure.axes:
        [image] = axes.images
        shades = image.norm(image.get_array())
        assert 0 < shades.min() < shades.max() < 1
    assert "do not read it as a real beam" in figure.get_label()
    gentle = made_up_fit(eta=(), index=(0,), ln_n0=3, sharpness=2)
    assert "real beam" not in skymap_figure(FitView(gentle, "x")).get_label()


def test_tracks_explains_a_huge_ln_n():
    assert (
        "ln N reaches −60000"
        in tracks_figure(FitView(made_up_fit(eta=(), ln_n0=-6e4), "x")).get_label()
    )
    assert "ln N" not in tracks_figure(FitView(made_up_fit("mlp"), "x")).get_label()


def test_the_data_lie_on_top_and_only_one_range_is_filled(assessed, two_bands):
    fit, intervals = assessed["plsec"].fit, assessed["plsec"].intervals
    axes = profile_figure(FitView(fit, "x", intervals, two_bands)).axes[0]
    *rest, top = sorted(axes.lines, key=lambda line: line.zorder)
    assert top.get_label() == "Simulated data"
    assert top.zorder > rest[-1].zorder
    first, second = axes.collections
    assert (first.get_hatch(), len(first.get_facecolor())) == (None, 1)
    assert second.get_hatch()
    assert not len(second.get_facecolor())


def test_no_heading_gives_a_best_angle_by_itself():
    fit = made_up_fit(view=70, slope=1)
    assert "70°, which is not a measurement" in heading(fit, "x")
    assert "interval is 56 to 84°" in heading(fit, "x", made_up_intervals(fit))
    sampled = made_up_posterior(fit)
    assert "interval is 60 to 70°" in heading(sampled.fit, "x", sampled.intervals)
    assert "°" not in heading(replace(fit, pulsation_p_value=0.5), "x")


def test_a_long_title_breaks_between_clauses_or_evenly():
    def broken(text):
        add_title(figure := Figure(figsize=(style.COLUMN_WIDTH, 3)), text)
        return figure.get_suptitle().splitlines()

    clauses = ["PSR J0030+0451 (simulated), PLSEC beams:", "the published solution, refitted"]
    assert broken(" ".join(clauses)) == clauses
    first, second = broken("word " * 15 + "end")
    assert abs(len(first) - len(second)) < 10
    assert "".join(broken("W" * 100)) == "W" * 100


def test_the_overview_shows_each_solutions_interval():
    results = made_up_results(fit := made_up_fit(view=70, slope=1))
    results = with_posteriors(results, plsec=made_up_posterior(fit, (62, 66), converged=False))
    figure = overview_figure(results)
    free, sampled = figure.axes[1].collections
    assert free.get_paths()[0].get_extents().intervalx == pytest.approx([56, 84])
    assert sampled.get_paths()[0].get_extents().intervalx == pytest.approx([62, 66])
    assert sampled.get_label() == "Unreliable"
    assert figure.axes[0].get_title().endswith("PLSEC (unreliable)")
    assert figure.get_label().startswith("Crab (simulated): the physical solution")
    flat = overview_figure(made_up_results(replace(fit, pulsation_p_value=0.5)))
    assert not flat.axes[1].collections


def test_an_unreliable_angle_is_marked_beside_the_outside_one():
    fit = replace(made_up_fit(), simulated=False)
    pulsars = {"J0534+2200": made_up_posterior(fit)}
    pulsars["J0835-4510"] = made_up_posterior(fit, error=0.9, poor=True)
    figure = outside_angles_figure(reversed(pulsars.items()))
    [axes] = figure.axes
    assert [name.get_text() for name in axes.get_yticklabels()] == ["J0534+2200", "J0835−4510"]
    points = [(own.get_label(), *own[0].get_xydata()[0]) for own in axes.containers]
    assert [(label.split()[0], round(row)) for label, _, row in points] == [
        ("Median", 0),
        ("Nebula's", 0),
        ("Unreliable", 1),
        ("Nebula's", 1),
    ]
    assert points[3][1] == 63.6
    assert figure.legends[0].texts[0].get_text() == "Total error, fitted to such angles"


def test_the_viewing_angle_curve_is_the_fits():
    axes = viewing_angle_figure(made_up_results(made_up_fit(), paper="vela")).axes[0]
    drawn = lines(axes)
    assert [patch.get_width() for patch in axes.patches] == pytest.approx([28 / 5, 14 / 5])
    views, excess = drawn["Joint"].get_data()
    assert excess == pytest.approx(5 * np.abs(np.array(views) - CRAB_VIEW), abs=1e-6)
    assert drawn["The paper's"].get_xdata()[0] == 70


def test_example_mlp_beams_peak_at_their_radius():
    for line in shapes_figure().axes[1].lines:
        assert line.get_xdata()[np.argmax(line.get_ydata())] == pytest.approx(15, abs=0.3)


def test_a_polarisation_curve_is_drawn_only_if_given(tmp_path):
    assert len(dominance_figure(FitView(made_up_fit(), "x")).axes) == 6
    (path := tmp_path / "angles.csv").write_text("Phase;Angle deg\n0.9;150\n0.1;140\n")
    twin = dominance_figure(FitView(made_up_fit(), "x", polarisation=read_polarisation(path))).axes[
        -1
    ]
    assert twin.lines[0].get_xydata().astype(float) == pytest.approx(
        np.array([[-0.1, 150], [0.1, 140]])
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("phase,angle\n0,1", "no column angle_deg. Is it angle"),
        ("phase,angle_deg\n0,1\n180,2", "phases in turns"),
        ("phase,angle_deg\n0,", "missing value"),
        ("phase,angle_deg\n# a note\n0,1\n#DIV/0!,2", "line 4"),
        ("phase,angle_deg,error_deg\n0,1,-1", "negative"),
    ],
)
def test_bad_polarisation_tables(tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=f"a.csv: .*{cause}"):
        read_polarisation(tmp_path / "a.csv")


def test_one_geometry_is_drawn_once(fits, two_bands):
    def labels(fit):
        figure = profile_figure(FitView(fit, "x", bands=two_bands))
        return len(figure.axes), sum(r"\psi" in axes.get_ylabel() for axes in figure.axes)

    best = fits["plsec"].best
    alike = tuple(replace(band, parameters=best.bands[0].parameters) for band in best.bands)
    assert labels(fits["plsec"]) == (8, 1)
    assert labels(replace(fits["plsec"], best=replace(best, bands=alike))) == (6, 1)


def test_a_real_figure_has_no_words_on_it_and_its_file_holds_the_caption(tmp_path):
    figure = tracks_figure(FitView(replace(made_up_fit(), simulated=False), AWKWARD))
    style.save(figure, [tmp_path / "a.png"])
    assert not figure.texts
    assert read_caption(tmp_path / "a.png") == figure.get_label()
    assert figure.get_label().startswith(f"{AWKWARD}, PLSEC beams: the free fit. Left:")
