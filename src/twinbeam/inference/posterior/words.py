"""A posterior in words."""

from dataclasses import replace

from twinbeam.inference.estimate import NO_PLAUSIBLE_BEAMS, NOT_CONVERGED
from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.intervals.rounding import decimals, outwards, rounded, span
from twinbeam.inference.posterior.record import BayesFactor, Posterior, failed_checks

PRIOR_ONLY = "prior only"
NOT_A_MEASUREMENT = (
    "The physical solution's intervals depend on its priors, and are somewhat too narrow. Its"
    " viewing angle is not a measurement: it often misses independent ones (docs/physical.md)."
)


def median_and_ends(interval: Interval) -> tuple[str, str, str]:
    """Of the 90% interval. On a circle the ends may pass the allowed range, to hold the median."""
    assert interval.median is not None
    places, ends = decimals(interval), credible_span(interval)
    [(low, high)] = outwards([ends], places)
    return rounded(interval.median, places), rounded(low, places), rounded(high, places)


def credible_span(interval: Interval, level: int = 90) -> tuple[float, float]:
    return span(replace(interval, best=interval.median or 0.0), level)


def credible_in_words(interval: Interval) -> str:
    """Such as "63 (55 to 70)"."""
    median, low, high = median_and_ends(interval)
    words = f"{median} ({low} to {high})"
    return f"{words}, {PRIOR_ONLY}" if interval.prior_only else words


def remarks(found: Posterior, usual: bool = True) -> list[str]:
    """`usual` includes a moderate model error, which nearly every bright pulsar needs."""

    def remark(fault: str, words: str) -> str:
        return f"{words}, so do not quote the geometry" if fault == found.fault else words

    sampling, said = found.sampling, []
    if not found.fit.pulsed:
        said.append("no significant pulsation: the geometry means nothing")
    if not sampling.converged:
        failed = failed_checks(sampling.r_hat, sampling.search_gap, sampling.effective_size)
        why = f" ({'; '.join(failed)})" if failed else ""
        words = remark(NOT_CONVERGED, f"the sampler has not converged{why}")
        said.append(f"{words}: raise the effort")
    if found.misses_data or (usual and not found.describes_data):
        need = f"need a model error of about {found.model_error:.0%}"
        said.append(remark(NO_PLAUSIBLE_BEAMS, f"the beams alone do not fit, and {need}"))
    if given := sampling.priors["theta_a_deg"]:
        said.append(f"the viewing angle has the prior {given[0]:g} +- {given[1]:g} deg")
    return said


def bayes_in_words(factor: BayesFactor, first: str, second: str) -> str:
    verdict = factor.verdict(first, second) if factor.converged else "not converged"
    return f"{factor.ln_value:+.1f} +- {factor.error:.1f}, {verdict}"


def posterior_lines(found: Posterior) -> list[str]:
    """To follow the fit, whose values are those of the beams alone near the main mode."""
    names = {"theta_a_deg": "theta_A (deg)", "rho": "d sin theta_B", "z": "d cos theta_B"}
    if not found.fit.pulsed:
        return []
    lines = [f"  {found.marked('medians and 90% credible intervals')}:"]
    lines += [
        f"    {said}: {credible_in_words(found.shared[name])}" for name, said in names.items()
    ]
    sampling = found.sampling
    lines.append(f"  ln evidence {sampling.ln_evidence:.1f} +- {sampling.ln_evidence_error:.1f}")
    return lines + [f"  note: {said}" for said in remarks(found)] + [f"  {NOT_A_MEASUREMENT}"]
