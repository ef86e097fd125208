"""The physical solution: credible intervals, the quality of each fit, and Bayes factors."""

from collections.abc import Mapping, Sequence

from twinbeam.inference.intervals.record import LEVELS, PRIOR_ONLY_BELOW
from twinbeam.inference.physical_results import Physical
from twinbeam.inference.posterior.record import STRONG_EVIDENCE, BayesFactor, Posterior
from twinbeam.inference.posterior.words import (
    NOT_A_MEASUREMENT,
    PRIOR_ONLY,
    credible_span,
    median_and_ends,
)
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
    f"{sheet.POOR} Do not quote these values: the sampler has not converged, or no plausible beams"
    " fit."
)


def _of(pulsar: Physical, model: str) -> Row:
    return {"pulsar": pulsar.title, "simulated": pulsar.simulated, "model": model}


def _symbol(row: Row) -> str:
    name = row["quantity"].removeprefix(SECOND)
    unit = UNITS[BY_NAME[name].unit] if name in BY_NAME else UNITS["R_LC"] * (name != "speed")
    return "Second " * (name != row["quantity"]) + f"${SYMBOLS[name]}$ {unit}"


def credible_sheet(pulsars: Sequence[Physical]) -> Sheet:
    rows = []
    for pulsar in pulsars:
        for model, found in pulsar.posteriors.items():
            for band, name, interval in found.every_interval() if found.fit.pulsed else ():
                label = band_label(band) if band else "joint"
                row = _of(pulsar, model) | {"band": label, "quantity": name}
                row["median"] = interval.median
                for level in LEVELS:
                    low, high = credible_span(interval, level)
                    row |= {f"low_{level}": low, f"high_{level}": high}
                row |= {"narrowing": interval.narrowing, "prior_only": interval.prior_only}
                row["reliable"] = not found.fault
                rows.append(row | {"_words": median_and_ends(interval)})
    columns = [
        Column("Quantity", _symbol),
        Column("Median", lambda row: f"${row['_words'][0]}$"),
        Column(r"90\% interval", lambda row: "${1}$ to ${2}$".format(*row["_words"])),
        Column("Narrowing", _narrowing),
    ]
    caption = (
        "Medians and credible intervals of the physical solution. The narrowing is the width of"
        f" the prior's 68% interval over the posterior's; below {PRIOR_ONLY_BELOW} a value is"
        f" {PRIOR_ONLY}. A profile shows the products with the viewing angle directly."
        f" {NOT_A_MEASUREMENT}"
    )
    return Sheet(
        caption,
        rows,
        Listing(
            "physical-intervals",
            columns,
            shown=lambda row: row["quantity"].removeprefix(SECOND) in SYMBOLS,
            model=sheet.MODEL._replace(
                cell=lambda row: row["model"].upper() + sheet.POOR * (not row["reliable"])
            ),
            poor_note=_UNRELIABLE,
        ),
    )


def _narrowing(row: Row) -> str:
    return PRIOR_ONLY if row["prior_only"] else latex.number(row["narrowing"], 1)


def _yes(name: str, head: str) -> Column:
    return Column(head, lambda row: "yes" if row[name] else "no")


def sampling_sheet(pulsars: Sequence[Physical]) -> Sheet:
    rows = [
        _of(pulsar, model)
        | {"deviance": found.fit.best.deviance, "bins": found.fit.bins}
        | {
            "describes_data": found.describes_data,
            "model_error": found.shared["model_error"].median,
        }
        | {name: value for name, value in vars(found.sampling).items() if name != "priors"}
        for pulsar in pulsars
        for model, found in pulsar.posteriors.items()
    ]
    columns = [
        sheet.number("deviance", "$D$", 1),
        sheet.words("bins", "Bins"),
        _yes("describes_data", "To the noise"),
        sheet.number("model_error", "$f$", 2),
        sheet.number("r_hat", r"$\hat R$", 3),
        _yes("converged", "Converged"),
    ]
    caption = (
        "The physical solution: the deviance of the beams alone, the model's own fractional"
        " error f, and the convergence of the draws."
    )
    return Sheet(caption, rows, Listing("physical-goodness", columns, model=sheet.UNMARKED_MODEL))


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


def shapes_sheet(pulsars: Sequence[Physical]) -> Sheet:
    rows = [
        _of(pulsar, "plsec / mlp") | _factor(factor, "PLSEC", "MLP")
        for pulsar in pulsars
        if (factor := pulsar.plsec_over_mlp)
    ]
    return _bayes_sheet("PLSEC over MLP", "physical-comparison", rows)


def pairs_sheet(pulsars: Sequence[Physical], others: Mapping[tuple[str, str], Posterior]) -> Sheet:
    """`others` have the other number of pairs, by the names of the pulsar and the shape."""
    rows = []
    for pulsar in pulsars:
        for model, found in pulsar.posteriors.items():
            one, two = sorted([found, others[pulsar.name, model]], key=lambda p: p.fit.form.pairs)
            factor = BayesFactor.of(two.sampling, one.sampling)
            rows.append(_of(pulsar, model) | _factor(factor, "two pairs", "one pair"))
    return _bayes_sheet("two pairs over one", "physical-pairs", rows)


PHYSICAL_SHEETS = {
    "intervals": credible_sheet,
    "goodness": sampling_sheet,
    "comparison": shapes_sheet,
}
