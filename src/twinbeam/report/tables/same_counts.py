"""Unlike forms of the model that were fitted to the same counts, by AIC and BIC."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paper.claims import listed
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.labels import solution_name
from twinbeam.report.tables import sheet
from twinbeam.report.tables.sheet import Listing, Sheet


class _Entry(NamedTuple):
    pulsar: FreeSolution
    found: Estimate


def _groups(pulsars: Sequence[FreeSolution]) -> Iterator[list[_Entry]]:
    """Each in order of BIC. The follow-up's published solution is a fit of its counts too."""
    by_counts: dict[tuple[bytes, ...], list[_Entry]] = {}
    for pulsar in pulsars:
        arrays = (a for data in pulsar.bands for a in (data.counts, data.variance, data.exposure))
        group = by_counts.setdefault(tuple(b"" if a is None else a.tobytes() for a in arrays), [])
        group.append(_Entry(pulsar, pulsar.best))
        if pulsar.published and pulsar.published.paper.is_follow_up:
            group.append(_Entry(pulsar, pulsar.published.best))
    for group in by_counts.values():
        if any(entry.found.fit.form != group[0].found.fit.form for entry in group):
            yield sorted(group, key=lambda entry: entry.found.fit.bic)


def same_counts_sheet(pulsars: Sequence[FreeSolution]) -> Sheet:
    rows = []
    for group in _groups(pulsars):
        least_aic = min(found.fit.aic for _, found in group)
        for pulsar, found in group:
            fit = found.fit
            row = sheet.of_fit(pulsar, found) | {"solution": fit.solution, "form": str(fit.form)}
            row |= {"parameters": fit.parameters, "bins": fit.bins, "deviance": fit.best.deviance}
            row |= {"delta_aic": fit.aic - least_aic, "delta_bic": fit.bic - group[0].found.fit.bic}
            rows.append(row)
    caption = (
        "Forms of the model that were fitted to the same counts. AIC adds 2 to the deviance for"
        " each parameter, and BIC adds ln(bins). Both are counted from the lowest, which is the"
        " best. A deeper search could lower any of them."
    )
    columns = [
        sheet.words("solution", "Solution"),
        sheet.number("parameters", "Parameters", 0),
        sheet.number("bins", "Bins", 0),
        sheet.number("deviance", "$D$", 0),
        sheet.number("delta_aic", r"$\Delta$AIC", 0),
        sheet.number("delta_bic", r"$\Delta$BIC", 0),
    ]
    return Sheet(caption, rows, Listing("same-counts", columns))


def same_counts_in_words(pulsars: Sequence[FreeSolution]) -> Iterator[str]:
    def described(entry: _Entry) -> str:
        fit = entry.found.fit
        size = f"deviance {fit.best.deviance:.0f}, {fit.parameters} parameters"
        return f'{solution_name(fit)} of "{entry.pulsar.label}" ({size})'

    for best, *others in _groups(pulsars):
        lowest = best.found.fit.bic
        gaps = listed(f"{own.found.fit.bic - lowest:.0f} below {described(own)}" for own in others)
        yield f"On the same counts, the lowest BIC is that of {described(best)}. It is {gaps}."
