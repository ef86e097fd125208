"""Every headline number as a LaTeX macro, so that no text has a result typed into it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from twinbeam.inference.intervals.record import LEVELS, Interval
from twinbeam.inference.intervals.rounding import decimals, in_words
from twinbeam.inference.paper.required_claims import score
from twinbeam.inference.physical_results import Physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import PRIOR_ONLY, remarks
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import MODELS, Model, derive
from twinbeam.report.labels import (
    band_label,
    cautions,
    flags_in_words,
    model_label,
    pulsar_label,
    verdict_label,
)
from twinbeam.report.tables import latex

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


def macros(pulsars: Sequence[PulsarResults]) -> str:
    values = []
    for key, pulsar in zip(keys([pulsar.name for pulsar in pulsars]), pulsars, strict=True):
        values += [(f"{key}.{name}", value) for name, value in _of_pulsar(pulsar)]
    verdicts = Counter(row.verdict for pulsar in pulsars for row in score(pulsar))
    values.append(("claims", str(verdicts.total())))
    values += [
        (f"claims.{v.replace(' ', '-')}", str(verdicts[v]))
        for v in ("agrees", "disagrees", "cannot tell")
    ]
    return _defined(values)


def physical_macros(pulsars: Sequence[Physical]) -> str:
    """A text may use these beside the free fit's, since their keys have `physical` in them."""
    values = []
    for key, pulsar in zip(keys([pulsar.name for pulsar in pulsars]), pulsars, strict=True):
        values.append((f"{key}.name", latex.text(pulsar_label(pulsar.title, pulsar.simulated))))
        for model, found in pulsar.posteriors.items():
            values += [(f"{key}.physical.{model}.{k}", v) for k, v in _of_posterior(found)]
        if factor := pulsar.plsec_over_mlp:
            values.append((f"{key}.physical.ln-bayes-factor", _number(factor.ln_value, 1)))
            values.append((f"{key}.physical.verdict", verdict_label(factor.verdict(*MODELS))))
    return _defined(values)


def _of_posterior(found: Posterior) -> Iterator[tuple[str, str]]:
    yield "cautions", latex.text("; ".join(remarks(found)) or "none")
    for band, name, interval in found.every_interval():
        if band is None:
            key, pulsed = name.replace("_", "-"), found.fit.pulsed
            yield key, _number(interval.median if pulsed else None, decimals(interval))
            for level in LEVELS:
                words = latex.interval(in_words(interval, level))
                words += f" ({PRIOR_ONLY})" * interval.prior_only
                yield f"{key}.{level}", words + " (unreliable)" * bool(found.fault)


def _defined(values: Sequence[tuple[str, str]]) -> str:
    return _PREAMBLE + "".join(rf"\setresult{{{key}}}{{{value}}}" + "\n" for key, value in values)


def _number(value: float | None, places: int) -> str:
    """For use in text and in mathematics alike."""
    text = latex.number(value, places)
    return r"\mbox{---}" if text == "---" else _math(text)


def _math(formula: str) -> str:
    return rf"\ensuremath{{{formula.strip('$')}}}"


def _of_pulsar(pulsar: PulsarResults) -> Iterator[tuple[str, str]]:
    yield "name", latex.text(pulsar_label(pulsar.title, pulsar.simulated))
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
    if pulsar.solution and pulsar.paper:
        yield "paper.model", pulsar.paper.model.upper()
        yield "paper.theta-a-deg", _number(pulsar.paper.theta_a_deg, 1)
        for stage in ("held", "released", "at_published_theta_a"):
            minimum = getattr(pulsar.solution, stage)
            yield f"paper.{stage.replace('_', '-')}", _number(minimum and minimum.deviance, 1)


def _of_fit(pulsar: PulsarResults, model: Model) -> Iterator[tuple[str, str]]:
    fit, intervals, best = pulsar.fits[model], pulsar.intervals[model], pulsar.fits[model].best

    def quantity(name: str, interval: Interval) -> Iterator[tuple[str, str]]:
        yield name, _number(interval.best if fit.pulsed else None, decimals(interval))
        for level in LEVELS:
            words = latex.interval(in_words(interval, level))
            yield f"{name}.{level}", words + " (unreliable)" * (not intervals.reliable)

    yield "deviance", _number(best.deviance, 1)
    yield "deviance-p", _math(latex.p_value(pulsar.goodness[model].joint.deviance_p_value))
    yield "form", latex.text(model_label(fit))
    yield "margin", _number(fit.margin, 0)
    yield "flags", latex.text(flags_in_words(fit.flags) or "none")
    yield "cautions", latex.text(cautions(fit.flags) or "none")
    yield from quantity("theta-a-deg", intervals.theta_a_deg)
    names = keys([band.name for band in best.bands])
    for key, band, own in zip(names, best.bands, intervals.bands, strict=True):
        yield f"{key}.band", latex.text(band_label(band))
        yield f"{key}.deviance", _number(band.deviance, 1)
        extent = derive(band.parameters, best.theta_a_deg).sigma_rad
        yield f"{key}.sigma-rad", _number(extent if fit.pulsed else None, 2)
        for name, interval in own.parameters.items():
            yield from quantity(f"{key}.{name.replace('_', '-')}", interval)
    constrained = [found for found in pulsar.constrained if found.model == model]
    for key, found in zip(keys([c.constraint.name for c in constrained]), constrained, strict=True):
        yield f"cost.{key}", _number(found.cost, 1)
