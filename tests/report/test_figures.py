"""The figures show the fit's own numbers, for any number of bands and any name."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import AWKWARD, CRAB_VIEW, made_up_fit, made_up_intervals, models, random_band, seeds
from hypothesis import given

from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.errors import InputError
from twinbeam.fit.result import CurvePoint
from twinbeam.inference.paper.tables import published
from twinbeam.model import equations, geometry
from twinbeam.model.parameters import derive
from twinbeam.report.figures import style
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.shapes import shapes_figure
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.tracks import tracks_figure
from twinbeam.report.figures.viewing_angle import viewing_angle_figure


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
    fit, intervals, _ = assessed["plsec"]
    intervals = replace(intervals, bands=(intervals.bands * 2)[:count])
    bands = tuple(replace(band, name="_$50%^{") for band in (fit.best.bands * 2)[:count])
    curve = tuple(
        CurvePoint(p.theta_a_deg, (p.band_deviances * 2)[:count]) for p in fit.theta_a_curve
    )
    fit = replace(fit, best=replace(fit.best, bands=bands), theta_a_curve=curve)
    makers = (geometry_figure, tracks_figure, dominance_figure, skymap_figure)
    for figure in (
        *(make(fit, AWKWARD) for make in makers),
        families_figure(fit, intervals, AWKWARD),
        viewing_angle_figure([fit], [intervals], AWKWARD, None),
        profile_figure(fit, (two_bands * 2)[:count], AWKWARD, (0.66, 1.045), intervals),
    ):
        style.save(figure, [tmp_path / "a.pdf"])
        assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
        assert "(simulated)" in figure.get_suptitle()
        assert figure.get_figwidth() in (style.COLUMN_WIDTH, style.PAGE_WIDTH)
        legend = figure.legends[0].get_window_extent()
        assert 0 <= legend.x0 < legend.x1 <= figure.bbox.x1
        assert not any(legend.overlaps(axes.get_window_extent()) for axes in figure.axes)


def test_the_profile_is_the_sum_of_its_parts(fits, two_bands):
    fit = fits["plsec"]
    drawn, band = lines(profile_figure(fit, two_bands, "x").axes[0]), fit.best.bands[0].parameters
    parts = sum(drawn[name].get_ydata() for name in ("Beam1", "Beam2"))
    assert drawn["Model"].get_ydata() == pytest.approx(parts + band.background)
    turns = drawn["$t_2$"].get_xdata()[0] - derive(band, fit.best.theta_a_deg).t2
    assert turns == pytest.approx(np.round(turns))


def test_the_crabs_cutoff_radius_is_as_the_paper_describes():
    """It puts Ψc between 80° and 95° in the two lower bands."""
    [radius] = (a for a in tracks_figure(made_up_fit(), "x").axes if "Psi" in a.get_ylabel())
    for line in radius.lines[:2]:
        assert 78 < 10 ** line.get_ydata().min() < 10 ** line.get_ydata().max() < 97


def test_the_sky_map_peaks_at_one_along_the_line_of_sight():
    image = skymap_figure(made_up_fit(sigma_ver=0), "x").axes[1].images[0].get_array()
    assert image[round(2 * CRAB_VIEW)].max() == pytest.approx(0, abs=0.05)


def test_the_viewing_angle_curve_is_the_fits():
    fit = made_up_fit()
    axes = viewing_angle_figure([fit], [made_up_intervals(fit)], "x", published("vela")).axes[0]
    drawn = lines(axes)
    assert [patch.get_width() for patch in axes.patches] == pytest.approx([28 / 5, 14 / 5])
    views, excess = drawn["Joint"].get_data()
    assert excess == pytest.approx(5 * np.abs(np.array(views) - CRAB_VIEW), abs=1e-6)
    assert drawn["The paper's"].get_xdata()[0] == 70


def test_example_mlp_beams_peak_at_their_radius():
    for line in shapes_figure().axes[1].lines:
        assert line.get_xdata()[np.argmax(line.get_ydata())] == pytest.approx(15, abs=0.3)


def test_a_polarisation_curve_is_drawn_only_if_given(tmp_path):
    assert len(dominance_figure(made_up_fit(), "x").axes) == 6
    (path := tmp_path / "angles.csv").write_text("Phase;Angle deg\n0.9;150\n0.1;140\n")
    twin = dominance_figure(made_up_fit(), "x", read_polarisation(path)).axes[-1]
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
