"""A posterior in words."""

from dataclasses import replace

from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.intervals.rounding import decimals, outwards, rounded, span
from twinbeam.inference.posterior.record import BayesFactor, Posterior

PRIOR_ONLY = "prior only"
NOT_A_MEASUREMENT = (
    "Intervals assume these priors and this model. They are somewhat too narrow in simulations, and"
    " for the viewing angle far too narrow against angles known from outside (docs/physical.md)."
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
    return f"{median} ({low} to {high})" + f", {PRIOR_ONLY}" * interval.prior_only


def remarks(found: Posterior) -> list[str]:
    sampling, error, said = found.sampling, found.shared["model_error"].median, []
    if not found.fit.pulsed:
        said.append("no significant pulsation: the geometry means nothing")
    if not sampling.converged:
        said.append(
            f"not converged (R-hat {sampling.r_hat:.2f}, searches {sampling.search_gap:.0f} apart):"
            " raise the effort"
        )
    if not found.describes_data:
        said.append(f"the model does not describe the data to the noise, but to about {error:.0%}")
    if given := sampling.priors["theta_a_deg"]:
        said.append(f"the viewing angle has the prior {given[0]:g} +- {given[1]:g} deg")
    return said


def bayes_in_words(factor: BayesFactor, first: str, second: str) -> str:
    return f"{factor.ln_value:+.1f} +- {factor.error:.1f}, {factor.verdict(first, second)}"


def posterior_lines(found: Posterior) -> list[str]:
    """To follow the fit, whose values are those of the beams alone near the main mode."""
    names = {"theta_a_deg": "theta_A (deg)", "rho": "d sin theta_B", "z": "d cos theta_B"}
    if not found.fit.pulsed:
        return []
    lines = ["  medians and 90% credible intervals:"]
    lines += [
        f"    {said}: {credible_in_words(found.shared[name])}" for name, said in names.items()
    ]
    sampling = found.sampling
    lines.append(f"  ln evidence {sampling.ln_evidence:.1f} +- {sampling.ln_evidence_error:.1f}")
    return lines + [f"  note: {said}" for said in remarks(found)] + [f"  {NOT_A_MEASUREMENT}"]
