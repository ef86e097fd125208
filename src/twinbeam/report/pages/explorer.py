"""A pulsar's interactive page. Every curve and position is computed here, and only drawn there."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.inference.solutions.base import Solution
from twinbeam.model import equations, geometry
from twinbeam.records import shortened
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import first_phase
from twinbeam.report.headings import heading
from twinbeam.report.labels import band_label, counts_label, with_minus_signs
from twinbeam.report.pages import templating

_STEPS = 400


def explorer_page(pulsar: Solution[Any], menu: Sequence[Any] = ()) -> str:
    content = explorer_content(pulsar)
    marks = [with_minus_signs(f"{phase:z.1f}") for phase in content["phase"][:: _STEPS // 5]]
    return templating.html(
        "explorer.html.j2", title=pulsar.label, content=content, marks=marks, menu=menu
    )


def explorer_content(pulsar: Solution[Any]) -> dict[str, Any]:
    others = [pulsar.others[name] for name in ("physical", "published") if name in pulsar.others]
    every = (found for own in (*others, pulsar) for found in own.estimates.values())
    solutions = [(found.fit, found.intervals) for found in every]
    several = len(solutions) > len(pulsar.estimates)
    fits = [fit for fit, _ in solutions]
    phase = first_phase(fits[0]) + np.linspace(0, 1, _STEPS + 1)
    beams = 2 * max(fit.form.pairs for fit in fits)
    return {
        "phase": shortened(phase),
        "fit_colour": style.FIT_COLOUR,
        "colours": [style.BEAM_COLOURS[beam] for beam in range(1, beams + 1)],
        "bands": [
            _band(band, data, phase[0])
            for band, data in zip(fits[0].best.bands, pulsar.bands, strict=True)
        ],
        "models": [
            {
                "name": f"{fit.model.upper()}, {fit.solution}" if several else fit.model.upper(),
                "heading": heading(fit, pulsar.title, intervals),
                "bands": [
                    _solution(fit, band, data, phase)
                    for band, data in zip(fit.best.bands, pulsar.bands, strict=True)
                ],
            }
            for fit, intervals in solutions
        ],
    }


def _in_turn(data: Phaseogram, values: Array, start: float) -> list[float]:
    return shortened(values[np.argsort((data.centres - start) % 1)])


def _band(band: BandFit, data: Phaseogram, start: float) -> dict[str, Any]:
    return {
        "label": band_label(band),
        "unit": counts_label(data),
        "source": "Simulated data" if data.simulated else "Data",
        "phase": _in_turn(data, start + (data.centres - start) % 1, start),
        "counts": _in_turn(data, data.counts / equations.relative_widths(data.edges), start),
    }


def _solution(fit: FitResult, band: BandFit, data: Phaseogram, phase: Array) -> dict[str, Any]:
    values, theta_a_deg = band.parameters, fit.best.theta_a_deg
    counts = equations.beam_counts(data.edges, values, theta_a_deg, fit.model, 40)
    counts /= equations.relative_widths(data.edges)
    beams, sight = [], geometry.line_of_sight(theta_a_deg)
    for (_, pair, beam), own in zip(equations.beams_of(values), counts, strict=True):
        # The light of the beams left at different moments, and each is shown at its own.
        t_psr = equations.pulsar_phase(phase, pair, theta_a_deg, beam)
        turning = (
            geometry.site(t_psr, pair, beam),
            geometry.beam_axis(t_psr, pair, beam, theta_a_deg),
            sight,
        )
        ahead = geometry.lead(pair, values, theta_a_deg)
        still = geometry.site(ahead, pair, beam), geometry.beam_axis(ahead, pair, beam)
        frames = {
            "observer": turning,
            "star": (*still, geometry.line_of_sight(theta_a_deg, ahead - t_psr)),
        }
        beams.append(
            {
                "counts": _in_turn(data, own, phase[0]),
                "psi": shortened(equations.axis_angle(t_psr, pair, theta_a_deg, beam)),
                "epsilon": shortened(equations.inverse_doppler(t_psr, pair, theta_a_deg, beam)),
                **{name: _frame(*vectors) for name, vectors in frames.items()},
            }
        )
    return {
        "deviance": band.deviance,
        "total": _in_turn(data, counts.sum(axis=0) + values.background, phase[0]),
        "reach": max(1, *(max(pair.rho, abs(pair.z)) for pair in values.pairs)) + 1.3,
        "mark": shortened(geometry.line_of_sight(90, phase - values.t0)),
        "beams": beams,
    }


def _frame(site: Array, axis: Array, sight: Array) -> dict[str, Any]:
    """The site, and the tips of the arrows from it: one point, or one for each phase."""
    points = {"site": site, "axis": site + 1.2 * axis, "sight": site + 1.2 * sight}
    return {name: shortened(np.atleast_2d(point)) for name, point in points.items()}
