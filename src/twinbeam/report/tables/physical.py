"""The physical solution: credible intervals, the quality of each fit, and Bayes factors."""

import re
from collections.abc import Mapping, Sequence

from twinbeam.inference.intervals.record import LEVELS, PRIOR_ONLY_BELOW
from twinbeam.inference.posterior.record import STRONG_EVIDENCE, BayesFactor, Posterior
from twinbeam.inference.posterior.words import (
    PRIOR_ONLY,
    credible_span,
    median_and_ends,
    total_ends,
)
from twinbeam.inference.solutions.base import Solution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.model.parameters import SECOND
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import BY_NAME, UNITS
from twinbeam.report.tables.sheet import Column, Listing, Row, Sheet

SYMBOLS = {name: q.symbol for name, q in BY_NAME.items() if name not in ("gamma", "sigma_rad")} | {
    "speed": "v/c",
    "rho_sin_theta_a": r"d\sin\theta_B\sin\Theta_A",
    "z_cos_theta_a": r"d\cos\theta_B\cos\Theta_A",
    "sigma_ver_cos_theta_a": r"\sigma_{\rm ver}\cos\Theta_A",
}
"""Of the quantities that are printed. The ECSV file also has those of each band."""
_VERDICT = (
    f"A verdict needs converged draws, and ln B beyond {STRONG_EVIDENCE:g} by twice its error."
    " That error is of the sampling alone, and the widths of the priors matter more."
)
_UNRELIABLE = (
    f"{sheet.POOR} Do not quote these values: the bands disagree, the sampler has not converged, or"
    " no plausible beams fit."
)
_PRODUCTS = (
    "The products have no total interval. In bright pulsars, more counts move them out of their"
    r" 90\% interval about one time in five."
)


def unit_of(name: str) -> str:
    """In LaTeX."""
    return "" if name == "speed" else UNITS[BY_NAME[name].unit if name in BY_NAME else "R_LC"]


def _symbol(row: Row) -> str:
    name = row["quantity"].removeprefix(SECOND)
    symbol = f"${SYMBOLS[name]}$ {unit_of(name)}"
    return symbol if name == row["quantity"] else f"Second {symbol}"


def credible_sheet(pulsars: Sequence[Solution[Posterior]]) -> Sheet:
    rows = []
    for start, found in sheet.each_fit(pulsars):
        for band, name, interval in found.every_interval() if found.fit.pulsed else ():
            row = start | {"band": band_label(band) if band else "joint", "quantity": name}
            row["median"] = interval.median
            for level in LEVELS:
                row[f"low_{level}"], row[f"high_{level}"] = credible_span(interval, level)
            row |= {"narrowing": interval.narrowing, "prior_only": interval.prior_only}
            row |= {"reliable": found.reliable, **total_ends(interval)}
            total = median_and_ends(interval.in_total) if interval.interval_90_total else None
            rows.append(row | {"_words": median_and_ends(interval), "_total": total})
    columns = [
        Column("Quantity", _symbol),
        Column("Median", lambda row: f"${row['_words'][0]}$"),
        Column(r"90\%, statistical", lambda row: _ends(row["_words"])),
        Column(r"90\%, total", lambda row: _ends(row["_total"])),
        Column("Narrowing", _narrowing),
    ]
    caption = (
        "Medians and credible intervals of the physical solution. The narrowing is the width of"
        f" the prior's 68% interval over the posterior's; below {PRIOR_ONLY_BELOW} a value is"
        f" {PRIOR_ONLY}. A profile shows the products with the viewing angle directly."
        " The total interval adds the systematic error of the viewing angle."
    )
    notes = [_PRODUCTS]
    layout = Listing("physical-intervals", columns, notes, _is_printed, poor_note=_UNRELIABLE)
    return Sheet(caption, rows, layout)


def _ends(words: tuple[str, str, str] | None) -> str:
    return f"${words[1]}$ to ${words[2]}$" if words else "---"


def _is_printed(row: Row) -> bool:
    return row["quantity"].removeprefix(SECOND) in SYMBOLS


def _narrowing(row: Row) -> str:
    return PRIOR_ONLY if row["prior_only"] else latex.number(row["narrowing"], 1)


def _yes(name: str, head: str) -> Column:
    return Column(head, lambda row: "yes" if row[name] else "no")


def _with_error(found: Posterior) -> Row:
    bands = found.predicted
    return {
        "deviance_with_error": sum(band.deviance for band in bands) if bands else None,
        "moved_share": max((band.moved_share for band in bands), default=None),
        **{name: found.median_share(name) for name in ("away_share", "receding_share")},
    }


def modes_sheet(pulsars: Sequence[PhysicalSolution]) -> Sheet:
    rows = []
    for start, found in sheet.each_fit(pulsars):
        for number, mode in enumerate(found.intervals.modes if found.fit.pulsed else (), 1):
            row = start | {"mode": number, "weight": mode.weight}
            for name, (low, median, high) in mode.percentiles.items():
                row |= {name: median, f"{name}_low_90": low, f"{name}_high_90": high}
            rows.append(row)
    shown = (BY_NAME[k] for k in ("theta_a_deg", "rho", "z", "t0", "theta_c_deg", "theta_q_deg"))
    columns = [sheet.words("mode", "Mode"), sheet.number("weight", "Weight", 2)]
    columns += [
        sheet.quantity(q, lambda row, q: latex.number(row[q.name], q.coarse)) for q in shown
    ]
    caption = "The separate modes of the physical solution, with their weights and medians."
    return Sheet(caption, rows, Listing("physical-modes", columns, poor_note=_UNRELIABLE))


def sampling_sheet(pulsars: Sequence[PhysicalSolution]) -> Sheet:
    rows = [
        start
        | {"deviance": found.fit.best.deviance, "bins": found.fit.bins}
        | {"describes_data": found.describes_data, "model_error": found.model_error}
        | {name: value for name, value in vars(found.sampling).items() if name != "priors"}
        | _with_error(found)
        | {"reliable": found.reliable}
        for start, found in sheet.each_fit(pulsars)
    ]
    columns = [
        sheet.words("bins", "Bins"),
        sheet.number("deviance_with_error", "$D$", 0, "with $h$"),
        sheet.number("deviance", "$D$", 0, "beams"),
        sheet.number("moved_share", "Moved", 2),
        sheet.number("away_share", "Away", 2),
        sheet.number("receding_share", "Receding", 2),
        sheet.number("model_error", "$f$", 2),
        sheet.number("r_hat", r"$\hat R$", 3),
        _yes("converged", "Converged"),
    ]
    caption = (
        "The physical solution: the deviance with the model's error h, and that of one draw's beams"
        " alone; the largest share of a band's pulsed counts that h moves, that comes from a beam"
        " which points away, and from a site which recedes; the size f of h; and the convergence."
    )
    printed = re.sub(r"\b[hf]\b", r"$\g<0>$", caption)
    layout = Listing("physical-goodness", columns, caption=printed, poor_note=_UNRELIABLE)
    return Sheet(caption, rows, layout)


def _bayes_sheet(what: str, label: str, rows: Sequence[Row]) -> Sheet:
    columns = [
        Column(r"$\ln B$", r"${ln_bayes_factor:+.1f} \pm {error:.1f}$".format_map),
        sheet.words("verdict", "Verdict"),
    ]
    caption = f"The physical solution: ln of the Bayes factor B of {what}. {_VERDICT}"
    return Sheet(caption, rows, Listing(label, columns, model=sheet.UNMARKED_MODEL))


def _factor(factor: BayesFactor, first: str, second: str) -> Row:
    verdict = factor.verdict(first, second)
    return {"ln_bayes_factor": factor.ln_value, "error": factor.error, "verdict": verdict}


def shapes_sheet(pulsars: Sequence[PhysicalSolution]) -> Sheet:
    rows = [
        sheet.of_pulsar(pulsar) | {"model": "plsec / mlp"} | _factor(factor, "PLSEC", "MLP")
        for pulsar in pulsars
        if (factor := pulsar.plsec_over_mlp)
    ]
    return _bayes_sheet("PLSEC over MLP", "physical-comparison", rows)


def pairs_sheet(
    pulsars: Sequence[PhysicalSolution], others: Mapping[tuple[str, str], Posterior]
) -> Sheet:
    """`others` have the other number of pairs, by the names of the pulsar and the shape."""
    rows = []
    for pulsar in pulsars:
        for model, found in pulsar.estimates.items():
            one, two = sorted([found, others[pulsar.name, model]], key=lambda p: p.fit.form.pairs)
            factor = BayesFactor.of(two.sampling, one.sampling)
            start = sheet.of_pulsar(pulsar) | {"model": model}
            rows.append(start | _factor(factor, "two pairs", "one pair"))
    return _bayes_sheet("two pairs over one", "physical-pairs", rows)
