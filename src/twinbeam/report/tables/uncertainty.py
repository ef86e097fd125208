"""Intervals, families, goodness of fit and constrained fits, as data tables."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from astropy.table import Table

from twinbeam.inference.goodness.record import REJECTED_BELOW
from twinbeam.inference.intervals.record import LEVELS, Interval
from twinbeam.inference.intervals.rounding import in_words, span
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import Model
from twinbeam.report.labels import band_label
from twinbeam.report.tables.datatables import (
    data_table,
    geometry_columns,
    of_fit,
    second_pair_columns,
)

Rows = Iterator[dict[str, Any]]


def uncertainty_tables(pulsars: Sequence[PulsarResults]) -> dict[str, Table]:
    return {name: uncertainty_table(name, pulsars) for name in _TABLES}


def uncertainty_table(name: str, pulsars: Sequence[PulsarResults]) -> Table:
    rows, caption = _TABLES[name]
    fits = ((pulsar, model) for pulsar in pulsars for model in pulsar.fits)
    return data_table((of_fit(*fit) | row for fit in fits for row in rows(*fit)), caption)


def _intervals(pulsar: PulsarResults, model: Model) -> Rows:
    fit, intervals = pulsar.fits[model], pulsar.intervals[model]

    def row(band: str, name: str, interval: Interval) -> dict[str, Any]:
        cells = {"band": band, "quantity": name, "best": interval.best if fit.pulsed else None}
        for level in LEVELS:
            low, high = span(interval, level)
            words = in_words(interval, level)
            cells |= {f"interval_{level}": words, f"low_{level}": low, f"high_{level}": high}
        return cells

    yield row("joint", "theta_a_deg", intervals.theta_a_deg)
    for band, own in zip(fit.best.bands, intervals.bands, strict=True):
        yield from (row(band_label(band), *each) for each in own.parameters.items())


def _families(pulsar: PulsarResults, model: Model) -> Rows:
    for band, own in zip(pulsar.fits[model].best.bands, pulsar.intervals[model].bands, strict=True):
        for number, family in enumerate(own.families, 1):
            yield {
                "band": band_label(band),
                "family": number,
                "families": len(own.families),
                "threshold": pulsar.intervals[model].thresholds[90],
                "delta_deviance": family.delta_deviance,
                "minima": family.minima,
                "theta_a_low_deg": family.theta_a_range_deg[0],
                "theta_a_high_deg": family.theta_a_range_deg[1],
                **geometry_columns(family.parameters, family.theta_a_deg),
                **second_pair_columns(family.parameters, family.theta_a_deg),
                "beam1_share": family.beam1_share,
            }


def _goodness(pulsar: PulsarResults, model: Model) -> Rows:
    goodness = pulsar.goodness[model]
    labels = [*map(band_label, pulsar.fits[model].best.bands), "joint"]
    for label, tests in zip(labels, [*goodness.bands, goodness.joint], strict=True):
        values = {name: value for name, value in asdict(tests).items() if name != "name"}
        yield {"band": label, **values, "rejected": goodness.fails(tests)}


def _constraints(pulsar: PulsarResults, model: Model) -> Rows:
    fit = pulsar.fits[model]
    for found in (each for each in pulsar.constrained if each.model == model):
        yield {
            "constraint": found.constraint.name,
            "limits": found.constraint.in_words([band.name for band in fit.best.bands]),
            "theta_a_deg": found.best.theta_a_deg if found.best and fit.pulsed else None,
            "deviance": found.best.deviance if found.best else None,
            "cost_in_deviance": found.cost,
            "margin": fit.margin,
            "reading": found.reading(fit.margin),
        }


_TABLES = {
    "intervals": (
        _intervals,
        "Profile-likelihood intervals across all the minima found. low and high are the ends of the"
        " shortest stretch that holds every piece. They are unreliable where the fit is poor.",
    ),
    "families": (
        _families,
        "Families of like geometry among the minima within the threshold of the 90% intervals, each"
        " shown by its best member.",
    ),
    "goodness": (
        _goodness,
        "The deviance and the runs of residuals against simulations from the fit. A model is"
        f" rejected at p < {REJECTED_BELOW}, shared among its tests. A negative difference in AIC"
        " favours it over the best Fourier series.",
    ),
    "constraints": (
        _constraints,
        "Fits within limits from outside the data. The cost is their deviance less the free fit's."
        " A limit is allowed if that is within the margin.",
    ),
}
