"""Every headline number as a LaTeX macro, so that no text has a result typed into it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from twinbeam.inference.estimate import Estimate
from twinbeam.inference.intervals.record import LEVELS, Interval
from twinbeam.inference.intervals.rounding import decimals, in_words
from twinbeam.inference.posterior.words import PRIOR_ONLY, median_and_ends, remarks
from twinbeam.inference.pulses.record import Pulses
from twinbeam.inference.scorecard.required import judge_free
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.model.parameters import MODELS, Model, derive
from twinbeam.report.labels import band_label, cautions, flags_in_words, model_label, verdict_label
from twinbeam.report.pulse_words import wind_ends
from twinbeam.report.tables import latex
from twinbeam.report.tables.pulses import measured

Values = Iterator[tuple[str, str]]
"""Keys, and their LaTeX."""
_PREAMBLE = r"""% Use as \result{pulsar.model.deviance}. An unknown key is an error.
\providecommand{\result}[1]{\ifcsname twinbeam:#1\endcsname\csname twinbeam:#1\endcsname
  \else\PackageError{twinbeam}{There is no result #1}{}\fi}
\providecommand{\setresult}[2]{\expandafter\def\csname twinbeam:#1\endcsname{#2}}
"""


def keys(names: Sequence[str]) -> list[str]:
    """Names cut down to letters, digits and signs that TeX and file systems leave alone."""
    taken: list[str] = []
    for name in names:
        key = re.sub(r"[^A-Za-z0-9+-]+", "-", name).strip("-") or "unnamed"
        while key.lower() in map(str.lower, taken):
            key += "x"
        taken.append(key)
    return taken


def macros(pulsars: Sequence[FreeSolution]) -> str:
    verdicts = Counter(row.outcome for pulsar in pulsars for row in judge_free(pulsar))
    totals = {"claims": verdicts.total()}
    for verdict in ("agrees", "disagrees", "cannot tell"):
        totals[f"claims.{verdict.replace(' ', '-')}"] = verdicts[verdict]
    return _defined(pulsars, _of_free) + "".join(_line(*each) for each in totals.items())


def physical_macros(pulsars: Sequence[PhysicalSolution]) -> str:
    """A text may use these beside the free fit's, since their keys have `physical` in them."""
    return _defined(pulsars, _of_physical)


def _defined(pulsars: Sequence[Solution[Any]], values: Callable[[Any], Values]) -> str:
    text = _PREAMBLE
    for key, pulsar in zip(keys([pulsar.name for pulsar in pulsars]), pulsars, strict=True):
        text += _line(f"{key}.name", latex.text(pulsar.label))
        text += "".join(_line(f"{key}.{name}", value) for name, value in values(pulsar))
    return text


def _line(key: str, value: object) -> str:
    return rf"\setresult{{{key}}}{{{value}}}" + "\n"


def _quantity(key: str, found: Estimate, interval: Interval) -> Values:
    """A posterior's median, or else the best value, and its intervals."""
    value = interval.best if interval.median is None else interval.median
    yield key, _number(value if found.fit.pulsed else None, decimals(interval))
    ranges = {str(level): in_words(interval, level) for level in LEVELS}
    if interval.interval_90_total:
        ranges["90-total"] = "{1} to {2}".format(*median_and_ends(interval.in_total))
    for level, ends in ranges.items():
        words = latex.interval(ends)
        if interval.prior_only:
            words += f" ({PRIOR_ONLY})"
        yield f"{key}.{level}", found.marked(words)


def _of_physical(pulsar: PhysicalSolution) -> Values:
    for model, found in pulsar.estimates.items():
        yield f"physical.{model}.cautions", latex.text("; ".join(remarks(found)) or "none")
        for band, name, interval in found.every_interval():
            if band is None:
                yield from _quantity(f"physical.{model}.{name.replace('_', '-')}", found, interval)
    if factor := pulsar.plsec_over_mlp:
        yield "physical.ln-bayes-factor", _number(factor.ln_value, 1)
        yield "physical.verdict", verdict_label(factor.verdict(*MODELS))


def _number(value: float | None, places: int) -> str:
    """For use in text and in mathematics alike."""
    text = latex.number(value, places)
    return r"\mbox{---}" if text == "---" else _math(text)


def _math(formula: str) -> str:
    return rf"\ensuremath{{{formula.strip('$')}}}"


def _of_pulses(found: Pulses) -> Values:
    """Those without a band's name are of the band that stands for the pulsar."""
    names = [f"pulses.{key}" for key in keys([band.name for band in found.bands])]
    for start, band in zip([*names, "pulses"], [*found.bands, found.lead], strict=True):
        yield f"{start}.peaks", str(band.peaks)
        for name, own in band.values.items():
            yield f"{start}.{name.replace('_', '-')}", _math(measured(own))
    for name, (median, low, high) in wind_ends(found.lead).items() if found.lead.peaks else ():
        yield (key := f"wind.{name.replace('_', '-')}"), _number(median, 0)
        yield f"{key}.90", latex.interval(f"{low} to {high}")


def _of_free(pulsar: FreeSolution) -> Values:
    if pulsar.pulses:
        yield from _of_pulses(pulsar.pulses)
    yield "bins", str(sum(data.counts.size for data in pulsar.bands))
    for model in pulsar.fits:
        yield from ((f"{model}.{name}", value) for name, value in _of_fit(pulsar, model))
    if comparison := pulsar.comparison:
        yield "two-delta-ln-l", _number(comparison.two_delta_ln_l, 1)
        yield "scatter", _number(comparison.scatter, 0)
        yield "vuong-p", _math(latex.p_value(comparison.vuong_p_value))
        yield "verdict", verdict_label(comparison.verdict)
        for model in MODELS:
            if (p_value := comparison.bootstrap_p_value(model)) is not None:
                yield f"{model}.bootstrap-p", _math(latex.p_value(p_value))
    if pulsar.geometry_search and pulsar.paper:
        yield "paper.model", pulsar.paper.model.upper()
        yield "paper.theta-a-deg", _number(pulsar.paper.theta_a_deg, 1)
        for stage in ("held", "released", "at_published_theta_a"):
            minimum = getattr(pulsar.geometry_search, stage)
            yield f"paper.{stage.replace('_', '-')}", _number(minimum and minimum.deviance, 1)


def _of_fit(pulsar: FreeSolution, model: Model) -> Values:
    found = pulsar.estimates[model]
    fit, intervals, best = found.fit, found.intervals, found.fit.best
    yield "deviance", _number(best.deviance, 1)
    yield "deviance-p", _math(latex.p_value(found.goodness.joint.deviance_p_value))
    yield "form", latex.text(model_label(fit))
    yield "margin", _number(fit.margin, 0)
    yield "flags", latex.text(flags_in_words(fit.flags) or "none")
    yield "cautions", latex.text(cautions(fit.flags) or "none")
    yield from _quantity("theta-a-deg", found, intervals.theta_a_deg)
    names = keys([band.name for band in best.bands])
    for key, band, own in zip(names, best.bands, intervals.bands, strict=True):
        yield f"{key}.band", latex.text(band_label(band))
        yield f"{key}.deviance", _number(band.deviance, 1)
        extent = derive(band.parameters, best.theta_a_deg).sigma_rad
        yield f"{key}.sigma-rad", _number(extent if fit.pulsed else None, 2)
        for name, interval in own.parameters.items():
            yield from _quantity(f"{key}.{name.replace('_', '-')}", found, interval)
    constrained = [own for own in pulsar.constrained if own.model == model]
    for key, held in zip(keys([c.constraint.name for c in constrained]), constrained, strict=True):
        yield f"cost.{key}", _number(held.cost, 1)
