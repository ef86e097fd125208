"""The phases, widths and heights of a profile's peaks. The beam model plays no part."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import uniform_filter1d

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.binned.radio import Radio
from twinbeam.fit.statistic import variances
from twinbeam.inference.pulses.peaks import Peak, find_peaks, first_and_last, stretch
from twinbeam.inference.pulses.record import QUANTITIES, BandPulses, Measured, Pulses
from twinbeam.inference.pulses.template import POINTS, Template, fit_template

_OFF_PULSE = 0.1
"""Turns: heights are above the template's mean over its lowest stretch of this length."""
_CAP = 0.05
"""A peak's phase is the centroid of this top share of its prominence. Its very highest point would
depend on the template's form by more than its error."""
_SAME_PEAK = 0.1
"""Turns by which a peak may move between bands, and keep its name."""
_Named = tuple[Peak | None, Peak | None]


def measure_pulses(
    bands: Sequence[Phaseogram], radio: Radio | None = None, templates: Sequence[Template] = ()
) -> Pulses:
    """`templates` are the bands' own, if they are at hand."""
    templates = templates or list(map(fit_template, bands))
    strengths = list(map(h_statistic, bands))
    peaks = list(map(find_peaks, templates))
    own_names: list[_Named] = [
        first_and_last(template.curve, own, radio.phase if radio else None) if own else (None, None)
        for template, own in zip(templates, peaks, strict=True)
    ]
    leading = max(range(len(bands)), key=lambda k: (min(len(peaks[k]), 2), strengths[k]))
    found = []
    for data, template, own, named in zip(bands, templates, peaks, own_names, strict=True):
        alike = _named_after(own_names[leading], own)
        values = _values(data, template, *(alike if any(alike) else named))
        if radio and (first := values.get("p1_phase")):
            error = float(np.hypot(first.error, radio.error))
            values["radio_lag"] = Measured((first.value - radio.phase) % 1, error)
        found.append(BandPulses(data.name, len(own), values))
    return Pulses(found, leading, radio)


def _apart(first: Peak, second: Peak) -> float:
    return abs((first.phase - second.phase + 0.5) % 1 - 0.5)


def _named_after(leading: _Named, peaks: Sequence[Peak]) -> _Named:
    """So that a band in which P1 has faded does not give that name to P2."""
    first, last = leading
    reach = min(_SAME_PEAK, _apart(first, last) / 2) if first and last else _SAME_PEAK

    def nearest(named: Peak | None) -> Peak | None:
        near = {_apart(named, peak): peak for peak in peaks} if named else {}
        return near[min(near)] if near and min(near) < reach else None

    return nearest(first), nearest(last)


def _values(
    data: Phaseogram, template: Template, first: Peak | None, last: Peak | None
) -> dict[str, Measured]:
    """Each is taken of the template, in the first row, and of its draws."""
    curves, quiet = np.vstack([template.curve, template.draws]), round(_OFF_PULSE * POINTS)
    middle = int(uniform_filter1d(template.curve, quiet, mode="wrap").argmin())
    curves -= stretch(curves, middle - quiet // 2, middle + quiet // 2).mean(axis=1, keepdims=True)
    drawn, heights = {}, {}
    for name, peak in {"p1": first, "p2": last}.items():
        if peak:
            drawn[f"{name}_phase"], heights[name], drawn[f"{name}_fwhm"] = _of_peak(curves, peak)
    if first and last:
        drawn["separation"] = drawn["p2_phase"] - drawn["p1_phase"]
        drawn["p1_over_p2"] = heights["p1"] / heights["p2"]
        ends = drawn["p1_phase"][:, None] + np.outer(drawn["separation"] % 1, [0.25, 0.75])
        drawn["bridge_share"] = _pulsed_share(data, ends, middle / POINTS)
    found = {}
    for name in QUANTITIES:
        values = drawn.get(name, np.array([np.nan]))
        if np.isfinite(values[0]) and np.isfinite(values).mean() > 0.84:
            value = values[0] % 1 if QUANTITIES[name].in_turns else values[0]
            error = np.ptp(np.nanpercentile(values[1:], [15.87, 84.13])) / 2
            found[name] = Measured(float(value), float(error))
    return found


def _of_peak(curves: Array, peak: Peak) -> tuple[Array, Array, Array]:
    """Its phase, height and width. It has no width if it runs into a neighbour above its half."""
    own, rows = stretch(curves, peak.start, peak.end), np.arange(len(curves))
    places = np.arange(own.shape[1])
    level = own - peak.slope * places
    highest, foot = level.max(axis=1), level[0, [0, -1]].max()
    cap = np.maximum(level - (highest - _CAP * (highest[0] - foot))[:, None], 0) + 1e-300
    phase, top = (peak.start + cap @ places / cap.sum(axis=1)) / POINTS, level.argmax(axis=1)
    height = own[rows, top]
    above = own - height[:, None] / 2
    left = np.where((above < 0) & (places < top[:, None]), places, -1).max(axis=1)
    right = np.where((above < 0) & (places > top[:, None]), places, places.size).min(axis=1)
    whole = (left >= 0) & (right < places.size) & (height > 0)
    left, right, above = left[whole], right[whole], above[whole]

    def beyond(outer: np.ndarray, step: int) -> Array:
        low, high = (above[np.arange(len(above)), k] for k in (outer, outer + step))
        return np.asarray(low / (low - high))

    width = np.full(len(curves), np.nan)
    width[whole] = (right - left - beyond(left, 1) - beyond(right, -1)) / POINTS
    return phase, height, width


def _pulsed_share(data: Phaseogram, ends: Array, off_pulse: float) -> Array:
    """Between each row's two phases. A sum needs no template, so it is of the counts themselves.

    All rows but the first have noise added.
    """
    variance = variances(data, data.counts)
    noise = np.random.default_rng(0).normal(0, np.sqrt(variance), (len(ends), variance.size))
    noise[0], shares = 0, []
    quiet = off_pulse + np.array([-0.5, 0.5]) * _OFF_PULSE
    for counts, own in zip(data.counts + noise, ends, strict=True):
        turns, phases = np.divmod(np.append(quiet, own) - data.edges[0], 1)
        so_far = np.interp(phases + data.edges[0], data.edges, np.append(0, counts.cumsum()))
        unpulsed, within = np.diff(so_far + turns * counts.sum())[::2]
        level = unpulsed / _OFF_PULSE
        shares.append((within - level * np.ptp(own)) / (counts.sum() - level))
    return np.array(shares)
