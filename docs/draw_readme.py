"""Draw the README's picture, after `make reproduce`."""

from pathlib import Path

import twinbeam
from twinbeam.model import geometry
from twinbeam.report.figures import style
from twinbeam.report.figures.geometry import arrow, side_view
from twinbeam.report.figures.schematic import angle

REACH = 2.0
fit = twinbeam.load_fit("results/lightcurves/crab/published/fit_plsec.json")
band, curves = fit._fit.best.bands[1], fit.curves()
pair, curves = band.parameters, curves[curves["band"] == band.name]
curves["phase"] = (curves["phase"] + 0.25) % 1 - 0.25
curves.sort("phase")

with style.new_figure(style.PAGE_WIDTH, 2.9) as figure:
    sketch, profile = figure.subplots(1, 2, width_ratios=(1, 1.35))
    side_view(sketch, fit.theta_a_deg, REACH)
    sketch.plot(0, 0, "o", color=style.MODEL_COLOUR, ms=7)
    angle(sketch, (0, 0), -90, fit.theta_a_deg - 90, 0.45, r"$\Theta_A$")
    profile.plot(curves["phase"], curves["counts"], ".", color="0.3", ms=2, label="Fermi-LAT")
    for beam in (1, 2):
        colour, site = style.BEAM_COLOURS[beam], geometry.site(0, pair, beam)[::2]
        axis = geometry.beam_axis(-pair.theta_q_deg / 360, pair, beam)[::2]
        sketch.plot(*site, "o", color=colour, ms=6)
        arrow(sketch, site, 0.7 * axis, colour)
        sketch.text(*(site + 0.88 * axis), f"Beam{beam}", color=colour, ha="center", va="center")
        profile.plot(curves["phase"], curves[f"beam{beam}"], **style.beam_look(beam))
    total = {"color": style.FIT_COLOUR, "label": "Both, with background"}
    profile.plot(curves["phase"], curves["model"], **total)
    sketch.text(pair.rho + 0.15, pair.z - 0.05, "Emission\nsite", va="top")
    sketch.text(1.9, -0.8, "To us", ha="right", va="top")
    sketch.text(-0.05, 1.9, "Spin axis", rotation=90, ha="right", va="top")
    sketch.text(-1.05, 1.9, "Light cylinder", rotation=90, ha="right", va="top")
    sketch.set(xlim=(-REACH, REACH), ylim=(-REACH, REACH), aspect="equal")
    sketch.set_axis_off()
    profile.set(xlabel="Pulse phase (turns)", ylabel="Weighted counts per bin")
    profile.set(xlim=(-0.25, 0.75), ylim=(0, None))
    profile.legend(title="Crab, 0.3–3 GeV")
style.save(figure, [Path(__file__).with_name("crab.png")])
