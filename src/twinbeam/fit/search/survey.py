"""The many good minima that the searches met on their way, for asking what the data allow."""

import math
from collections.abc import Sequence

from twinbeam.fit.landscape import Landscape
from twinbeam.fit.naming import named
from twinbeam.fit.result import SAME_MINIMUM, FitResult, Options
from twinbeam.fit.search.archive import Entry, Kind
from twinbeam.fit.search.rounds import Finds, joint_curve
from twinbeam.model.canonical import quiet_phase
from twinbeam.model.working import Working, from_working, to_working

_NEAREST = 100


def survey(lands: Sequence[Landscape], finds: Finds, fit: FitResult) -> tuple[Options, ...]:
    """The best of each kind that any search kept, if it is part of a good enough solution."""
    best, model, curve = fit.best, fit.model, joint_curve(finds.pooled)
    quiet = quiet_phase([band.parameters for band in best.bands], best.theta_a_deg, model)
    found = []
    for cell, theta_a in enumerate(finds.pooled[0].grid):
        room = best.deviance + fit.wide_margin - curve[cell]
        if not room >= 0:
            continue
        degrees, bands = math.degrees(theta_a), []
        for land, *archives in zip(lands, finds.pooled, *finds.searches, strict=True):
            entries = [entry for archive in archives for entry in archive.cells[cell]]
            entries.sort(key=lambda entry: entry.deviance)
            by_kind: dict[Kind, Entry] = {}
            for entry in entries:
                is_near = entry.deviance <= entries[0].deviance + room
                if is_near and entry.kind not in by_kind and _is_borne_out(land, entry):
                    by_kind[entry.kind] = entry
            kept = by_kind.values()
            ordered = [from_working(named(land, entry.x, quiet)[0], model) for entry in kept]
            bands.append(tuple(zip((entry.deviance for entry in kept), ordered, strict=True)))
        if all(bands) and sum(band[0][0] for band in bands) <= best.deviance + fit.wide_margin:
            found.append(Options(degrees, tuple(bands)))
    return tuple(found)


def _is_borne_out(land: Landscape, entry: Entry) -> bool:
    """A spike can hide from the grid on which a search scores its finds."""
    return abs(land.resolved_deviance("exact", entry.x) - entry.deviance) < SAME_MINIMUM


def known_solutions(fit: FitResult, band: int) -> list[Working]:
    """All that a fit kept for a band, finished minima first."""
    known = [(m.bands[band].parameters, m.theta_a_deg) for m in (fit.best, *fit.other_minima)]
    known += [(p, options.theta_a_deg) for options in fit.survey for _, p in options.bands[band]]
    return [to_working(*solution, fit.model) for solution in known]


def nearest_solutions(fit: FitResult, band: int, within: tuple[float, float]) -> list[Working]:
    """Those of the known solutions that lie nearest to a range of ΘA."""
    (low, high), known = within, known_solutions(fit, band)
    return sorted(known, key=lambda x: max(low - x.theta_a, x.theta_a - high, 0))[:_NEAREST]
