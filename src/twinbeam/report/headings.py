"""What the captions of a fit's figures and its interactive page say of it."""

from twinbeam.fit.result import FitResult
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.posterior.words import median_and_ends
from twinbeam.report.labels import cautions, model_label, pulsar_label, sentence, solution_name


def heading(fit: FitResult, title: str, intervals: Intervals | None = None) -> str:
    """A line each for what is shown, its viewing angle, and any cautions."""
    lines = [f"{pulsar_label(title, fit.simulated)}, {model_label(fit)}: {solution_name(fit)}"]
    if fit.origin and fit.solution != "physical":
        lines.append(sentence(fit.origin))
    if fit.pulsed:
        lines.append(_viewing_angle(fit, intervals))
    return "\n".join(filter(None, [*lines, sentence(_cautions(fit))]))


def _viewing_angle(fit: FitResult, intervals: Intervals | None) -> str:
    angle = fit.best.theta_a_deg
    if fit.solution == "given" or "theta_a_deg" in fit.form.fixed:
        return f"The viewing angle is set to {angle:.1f}°."
    if fit.solution == "published":
        return f"The viewing angle is the paper's, {angle:.1f}°."
    if intervals is None:
        return f"Drawn at a viewing angle of {angle:.0f}°, which is not a measurement."
    found = Estimate(fit, intervals)
    allowed, point = found.theta_a_in_words(), "the best fit"
    if intervals.sampling:
        _, low, high = median_and_ends(intervals.theta_a_deg.in_total)
        allowed, point = found.marked(f"{low} to {high}°"), "a central draw"
    return f"The viewing angle's 90% interval is {allowed}, and {point} is drawn, at {angle:.0f}°."


def _cautions(fit: FitResult) -> str:
    if fit.solution == "free":
        return cautions(fit.flags)
    # These solutions have no intervals that a poor fit would spoil.
    shown = fit.flags if fit.solution == "physical" else ["no_significant_pulsation"]
    words = [cautions([flag for flag in fit.flags if flag in shown])]
    if fit.rejected or not Estimate(fit).describes_data:
        physical = fit.solution == "physical"
        words.append(
            "the beams alone do not fit" if physical else "the residuals are larger than the noise"
        )
    return "; ".join(filter(None, words))
