"""What an analysis found for each pulsar, in sentences for the front page and the terminal."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from textwrap import fill, shorten
from typing import Any, NamedTuple

from twinbeam.fit.result import FitResult
from twinbeam.inference.estimate import NOT_CONVERGED
from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.intervals.rounding import in_words, span
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import (
    ABOUT_INTERVALS,
    error_in_words,
    median_and_ends,
    remarks,
    stray_in_words,
)
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.inference.solutions.published import PublishedSolution
from twinbeam.model.parameters import MODELS
from twinbeam.report import reproduction_words
from twinbeam.report.advice import advice
from twinbeam.report.labels import data_label, in_ascii, model_label, sentence
from twinbeam.report.photon_notes import PhotonNotes
from twinbeam.report.pulse_words import lag_in_words, spacing_in_words, wind_in_words

QUESTIONS = {
    "Pulses?": "What does the profile measure?",
    "Geometry?": "What is the geometry, if the beams are plausible ones?",
    "Wind?": "What is it for a striped wind?",
    "Reproduced?": "Does the paper's result reproduce?",
    "Unique?": "Do the data allow only one geometry?",
    "Beam shape?": "Which beam shape is better?",
}
"""By their short forms."""
_WIDTH, _LABEL_WIDTH = 100, 15
_NARROW_DEG = 20
"""An interval of ΘA that spans more than this holds more than one geometry."""
_NO_PULSE = "Cannot tell: there is no significant pulsation."


class Answer(NamedTuple):
    lead: str
    """One sentence, which fits a line of the terminal."""
    more: str = ""
    """The reasons, which the page folds away."""
    second: str = ""
    """A further line that is shown with the lead."""


@dataclass(frozen=True)
class Findings:
    title: str
    answers: dict[str, Answer]
    """By the keys of QUESTIONS."""
    warnings: list[str]
    with_priors: bool
    """Whether an answer quotes a credible interval."""


def findings(pulsar: FreeSolution, photons: PhotonNotes | None = None) -> Findings:
    asked: dict[str, Callable[[FreeSolution], Answer]] = {"Geometry?": _geometry}
    if pulsar.pulses:
        asked = {"Pulses?": pulses_answer, **asked, "Wind?": _wind}
    if pulsar.paper:
        asked["Reproduced?"] = _reproduced
    asked["Unique?"] = _unique
    if pulsar.comparison:
        asked["Beam shape?"] = _beam_shape
    pulsed = pulsar.best.fit.pulsed
    answers = {key: ask(pulsar) if pulsed else Answer(_NO_PULSE) for key, ask in asked.items()}
    return Findings(
        pulsar.label, answers, advice(pulsar, photons), pulsed and bool(pulsar.physical)
    )


def findings_text(pulsars: Sequence[Findings], notes: Sequence[str] = ()) -> str:
    """At most eleven lines of 100 characters for each pulsar, then any notes."""
    blocks = ["\n".join(_lines(found)) for found in pulsars]
    blocks += [fill(note, _WIDTH) for note in notes]
    if any(found.with_priors for found in pulsars):
        blocks.append(fill(ABOUT_INTERVALS, _WIDTH))
    return "\n\n".join(blocks) + "\n"


def _lines(found: Findings) -> Iterator[str]:
    def line(label: str, words: str) -> str:
        room = _WIDTH - _LABEL_WIDTH
        short = shorten(in_ascii(words), room, placeholder=" ... (see index.html)")
        return f"  {label}".ljust(_LABEL_WIDTH) + short

    title, count = " ".join(found.title.split()), len(found.warnings)
    yield f"{title} ({count} warnings, all in index.html)" if count > 1 else title
    for label, answer in found.answers.items():
        yield line(label, answer.lead)
        if answer.second:
            yield line("", answer.second)
    if found.warnings:
        yield line("Warning:", found.warnings[0])


def _deviance(fit: FitResult) -> str:
    return f"deviance {fit.best.deviance:.0f} for {fit.bins} bins"


def pulses_answer(pulsar: Solution[Any]) -> Answer:
    if not (pulsar.pulses and (band := pulsar.pulses.lead).peaks):
        return Answer("No band has a significant pulse by itself.")
    where = data_label(pulsar.bands[pulsar.pulses.leading])
    more = "The errors are 68% ones. The table of pulses has the widths and heights, in every band."
    return Answer(f"{spacing_in_words(band)} ({where}).", more, sentence(lag_in_words(band)))


def _wind(pulsar: FreeSolution) -> Answer:
    if not (pulsar.pulses and pulsar.pulses.lead.peaks):
        return Answer(_NO_PULSE)
    more = (
        "A striped wind is another model, in which the peaks' separation alone gives the angles."
        " Its viewing angle ζ is our ΘA."
    )
    return Answer(wind_in_words(pulsar.pulses.lead), more)


def _reproduced(pulsar: FreeSolution) -> Answer:
    if pulsar.published:
        return reproduction_answer(pulsar.published)
    return Answer("Not tested: no published solution was fitted to this pulsar.")


def reproduction_answer(pulsar: PublishedSolution) -> Answer:
    if not (fit := pulsar.best.fit).pulsed:
        return Answer(_NO_PULSE)
    subject = "Their fit matches" if pulsar.paper.is_follow_up else "The tables match"
    lead = f"{subject} to {reproduction_words.residual_range(pulsar)} of the pulse's height"
    more = ["That is the rms residual, noise included."]
    if pulsar.best.poor_fit:
        more.append("The residuals are larger than the noise alone.")
    if not pulsar.paper.is_follow_up:
        more.append(reproduction_words.bound(pulsar))
    more += reproduction_words.caveats(pulsar)
    return Answer(f"{lead} (deviance {fit.best.deviance:.0f}, {fit.bins} bins).", " ".join(more))


def _unique(pulsar: FreeSolution) -> Answer:
    """Of all the beam shapes that fit, since a shape that fits is a solution."""
    more = " ".join(_about_free_fits(pulsar))
    if not (allowed := [own.intervals for own in pulsar.estimates.values() if own.reliable]):
        return Answer(_when_none_fits(pulsar), more, _beside_follow_up(pulsar))
    angles = _envelope([own.theta_a_deg for own in allowed])
    (low, high), kind = span(angles), angles.kind(90)
    if kind == "unconstrained":
        return Answer("No: without priors, the model fits at any viewing angle.", more)
    words = f"the viewing angle is {in_words(angles)}° (90%)"
    if kind == "fixed":
        words = f"the viewing angle is held at {low:g}°"
    elif high - low > _NARROW_DEG:
        return Answer(
            f"No: without priors, the viewing angle can be {in_words(angles)}° (90%).", more
        )
    families = max(len(band.families) for own in allowed for band in own.bands)
    if families > 1:
        return Answer(f"No: {words}, but unlike geometries fit there.", more)
    return Answer(f"No other was found: {words}.", more)


def _when_none_fits(pulsar: FreeSolution) -> str:
    lead = pulsar.lead_over_published
    if lead and pulsar.published and lead > pulsar.fits[pulsar.published.paper.model].wide_margin:
        return f"None fits well, but another geometry beats the paper's by {lead:.0f} in deviance."
    return f"None fits well: even the free fit has {_deviance(pulsar.best.fit)}."


def _beside_follow_up(pulsar: FreeSolution) -> str:
    if not (pulsar.paper and pulsar.paper.is_follow_up):
        return ""
    theirs, nebula = pulsar.paper.theta_a_deg, pulsar.paper.nebula_deg[0]
    ours = pulsar.best.theta_a_in_words()
    return f"90% angle: {ours}; paper {theirs:.2f}°; nebula {nebula}°."


def _envelope(intervals: Sequence[Interval]) -> Interval:
    lows, highs = zip(*map(span, intervals), strict=True)
    return replace(intervals[0], pieces={90: [(min(lows), max(highs))]})


def _about_free_fits(pulsar: FreeSolution) -> Iterator[str]:
    for found in pulsar.estimates.values():
        yield (
            f"With {model_label(found.fit)}, the free fit has {_deviance(found.fit)}, and the 90%"
            f" interval of the viewing angle is {found.theta_a_in_words()}."
        )
    if (above := pulsar.lead_over_published) is not None:
        yield (
            f"The published solution lies {abs(above):.0f} {'above' if above >= 0 else 'below'} the"
            f" free fit in deviance."
        )


def _credible(interval: Interval, unit: str = "") -> str:
    median, low, high = median_and_ends(interval.in_total)
    return f"{median}{unit} (90%: {low} to {high}{unit})"


def _geometry(pulsar: FreeSolution) -> Answer:
    if not pulsar.physical:
        return Answer("Not known: this run made no physical solution.")
    return geometry_answer(pulsar.physical)


def geometry_answer(physical: PhysicalSolution) -> Answer:
    best = physical.best
    if not best.fit.pulsed:
        return Answer(_NO_PULSE)
    every = list(physical.estimates.values())
    more = " ".join(words for each in every for words in _about_posterior(each))
    if stray := best.intervals.stray_band:
        return Answer(f"Not known: {stray_in_words(stray)}.", more)
    if best.fault == NOT_CONVERGED:
        return Answer("Not known yet: the physical solution has not converged.", more)
    if best.fault:
        error = f"they need a model error of about {best.model_error:.0%}"
        return Answer(f"No plausible beams fit: {error}.", more)
    return Answer(_viewing_angle(best, physical.quoted), more, _site(physical.quoted))


def _viewing_angle(best: Posterior, quoted: Sequence[Posterior]) -> str:
    if best.intervals.theta_a_deg.prior_only:
        return "The data add next to nothing to the prior on the viewing angle."
    given = "its own prior" if best.sampling.priors["theta_a_deg"] else "priors"
    if len(quoted) > 1:
        low, high = _either(quoted, "theta_a_deg")
        return f"With {given}, the viewing angle is {low} to {high}° (90%, either shape)."
    angle = _credible(best.intervals.theta_a_deg, "°")
    return f"With {given} and {best.fit.model.upper()}, the viewing angle is {angle}."


def _site(quoted: Sequence[Posterior]) -> str:
    if any(found.shared["rho"].prior_only for found in quoted):
        return ""
    low, high = _either(quoted, "rho")
    return f"The sites lie {low} to {high} light-cylinder radii from the spin axis (90%)."


def _either(quoted: Sequence[Posterior], name: str) -> tuple[str, str]:
    """The outermost ends of their total intervals, rounded as everywhere else."""
    _, lows, highs = zip(*(median_and_ends(f.shared[name].in_total) for f in quoted), strict=True)
    return min(lows, key=float), max(highs, key=float)


def _about_posterior(found: Posterior) -> Iterator[str]:
    def value(name: str, unit: str = "") -> str:
        interval = found.shared[name]
        return "no narrower than its prior" if interval.prior_only else _credible(interval, unit)

    values = (
        f"the viewing angle is {value('theta_a_deg', '°')}, and the site's distance from the spin"
        f" axis, in light-cylinder radii, is {value('rho')}"
    )
    yield f"With {model_label(found.fit)}, {'there is no result' if found.fault else values}."
    yield from map(sentence, error_in_words(found) + remarks(found))


def _beam_shape(pulsar: FreeSolution) -> Answer:
    test = pulsar.comparison
    assert test
    verdicts = {"in the free fit": test.verdict}
    more = f"In the free fit, {test.in_words}"
    if test.advantage != test.two_delta_ln_l:
        better = "PLSEC" if test.advantage > 0 else "MLP"
        more += f" With the penalty for parameters, {better} leads by {abs(test.advantage):.0f}."
    if factor := pulsar.physical and pulsar.physical.plsec_over_mlp:
        if factor.converged:
            verdicts["with priors"] = factor.verdict(*MODELS)
        more += (
            f" With priors, the ln Bayes factor of PLSEC over MLP is {factor.ln_value:+.1f} ±"
            f" {factor.error:.1f}{'' if factor.converged else ', but it has not converged'}."
        )
    return Answer(sentence(_preferences(verdicts)), more)


def _preferences(verdicts: dict[str, str]) -> str:
    """`verdicts` are by where they were reached, such as "with priors"."""
    if not set(verdicts.values()) & set(MODELS):
        return f"neither PLSEC nor MLP is preferred {' or '.join(verdicts)}"
    names = [verdict.upper() if verdict in MODELS else "neither" for verdict in verdicts.values()]
    if len(set(names)) == 1:
        return f"{names[0]} is preferred {' and '.join(verdicts)}"
    first, second = verdicts
    return f"{first}, {names[0]} is preferred; {second}, {names[1]} is"
