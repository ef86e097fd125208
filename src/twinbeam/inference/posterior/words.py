"""A posterior in words."""

from dataclasses import replace

from twinbeam.inference.estimate import BANDS_DISAGREE, NO_PLAUSIBLE_BEAMS, NOT_CONVERGED
from twinbeam.inference.intervals.record import Interval, Mode, StrayBand
from twinbeam.inference.intervals.rounding import decimals, outwards, rounded, span
from twinbeam.inference.posterior.record import BayesFactor, Posterior, failed_checks
from twinbeam.inference.posterior.systematic import applies_under

PRIOR_ONLY = "prior only"
_ALIKE = 0.9
"""A correlation above which two profiles look the same."""
ABOUT_INTERVALS = (
    "The physical solution's intervals depend on its priors. Those of the viewing angle and the"
    " site's place include a systematic error, measured on outside angles."
)


def median_and_ends(interval: Interval) -> tuple[str, str, str]:
    """Of the 90% interval. On a circle the ends may pass the allowed range, to hold the median."""
    assert interval.median is not None
    places, (low, high), shift = decimals(interval), credible_span(interval), shown_shift(interval)
    [(low, high)] = outwards([(low + shift, high + shift)], places)
    return rounded(interval.median + shift, places), rounded(low, places), rounded(high, places)


def shown_shift(interval: Interval) -> float:
    """So that 355° (340° to 540°) reads as -5° (-20° to 180°)."""
    lowest, highest = interval.allowed
    mostly_beyond = interval.circular and sum(credible_span(interval)) / 2 > highest
    return lowest - highest if mostly_beyond else 0.0


def credible_span(interval: Interval, level: int = 90) -> tuple[float, float]:
    return span(replace(interval, best=interval.median or 0.0), level)


def credible_in_words(interval: Interval) -> str:
    """Such as "63 (41 to 88)", with any systematic error."""
    median, low, high = median_and_ends(interval.in_total)
    words = f"{median} ({low} to {high})"
    return f"{words}, {PRIOR_ONLY}" if interval.prior_only else words


def total_ends(interval: Interval) -> dict[str, float | None]:
    """As columns of a table."""
    low, high = interval.interval_90_total[0] if interval.interval_90_total else (None, None)
    return {"low_90_total": low, "high_90_total": high}


def _mode_in_words(mode: Mode) -> str:
    view, radius, tilt = (mode.percentiles[k][1] for k in ("theta_a_deg", "rho", "theta_c_deg"))
    return (
        f"{mode.weight:.0%} at theta_A {view:.0f}, theta_C {tilt:.0f}, d sin theta_B {radius:.2f}"
    )


def _is_shifted(stray: StrayBand) -> bool:
    return stray.shifted_correlation > _ALIKE


def stray_in_words(stray: StrayBand) -> str:
    if _is_shifted(stray):
        return f"band {stray.name!r} lies {stray.shift:+.3f} turns from the others"
    best = f"{stray.shifted_correlation:.2f} if moved by {-stray.shift:+.2f} turns"
    return f"band {stray.name!r} is unlike the others (correlation {stray.correlation:.2f}; {best})"


def stray_remedy(stray: StrayBand) -> str:
    if _is_shifted(stray):
        return f"if its phase zero differs, add {-stray.shift:+.3f} to its phase_offset"
    return "check its source and its phase zero, or leave it out"


def error_in_words(found: Posterior) -> list[str]:
    """How much of the fit is the beams', and where their light comes from."""
    if not found.predicted:
        return []
    deviance = sum(band.deviance for band in found.predicted)
    moved = max(band.moved_share for band in found.predicted)
    away, receding = map(found.median_share, ("away_share", "receding_share"))
    return [
        f"with the model's error, which moves up to {moved:.0%} of a band's pulsed counts, the"
        f" deviance is {deviance:.0f}",
        f"up to {away:.0%} of those counts come from a beam that points away, and {receding:.0%}"
        " from a site that recedes",
    ]


def remarks(found: Posterior, usual: bool = True) -> list[str]:
    """`usual` includes a moderate model error, which nearly every bright pulsar needs."""

    def remark(fault: str, words: str) -> str:
        return f"{words}, so do not quote the geometry" if fault == found.fault else words

    sampling, said = found.sampling, []
    if not found.fit.pulsed:
        said.append("no significant pulsation: the geometry means nothing")
    if stray := found.intervals.stray_band:
        said.append(f"{remark(BANDS_DISAGREE, stray_in_words(stray))}: {stray_remedy(stray)}")
    if not sampling.converged:
        failed = failed_checks(sampling.r_hat, sampling.search_gap, sampling.effective_size)
        why = f" ({'; '.join(failed)})" if failed else ""
        words = remark(NOT_CONVERGED, f"the sampler has not converged{why}")
        said.append(f"{words}: raise the effort")
    if found.misses_data or (usual and not found.describes_data):
        need = f"need a model error of about {found.model_error:.0%}"
        said.append(remark(NO_PLAUSIBLE_BEAMS, f"the beams alone do not fit, and {need}"))
    if len(modes := found.intervals.modes) > 1 and not found.fault:
        each = "; ".join(map(_mode_in_words, modes))
        said.append(f"the posterior has {len(modes)} separate modes ({each})")
    if given := sampling.priors["theta_a_deg"]:
        said.append(f"the viewing angle has the prior {given[0]:g} +- {given[1]:g} deg")
    if applies_under(given) and not found.intervals.theta_a_deg.interval_90_total:
        said.append("these intervals were stored without their systematic error: fit again")
    return said


def bayes_in_words(factor: BayesFactor, first: str, second: str) -> str:
    verdict = factor.verdict(first, second) if factor.converged else "not converged"
    return f"{factor.ln_value:+.1f} +- {factor.error:.1g}, {verdict}"


def posterior_lines(found: Posterior) -> list[str]:
    """To follow the fit, whose values are those of one draw's beams alone."""
    names = {"theta_a_deg": "theta_A (deg)", "rho": "d sin theta_B", "z": "d cos theta_B"}
    if not found.fit.pulsed:
        return []
    lines = [f"  {found.marked('medians and 90% credible intervals')}:"]
    lines += [
        f"    {said}: {credible_in_words(found.shared[name])}" for name, said in names.items()
    ]
    sampling = found.sampling
    lines.append(f"  ln evidence {sampling.ln_evidence:.2f} +- {sampling.ln_evidence_error:.2f}")
    lines += [f"  {said}" for said in error_in_words(found)]
    return lines + [f"  note: {said}" for said in remarks(found)] + [f"  {ABOUT_INTERVALS}"]
