"""Intervals, families, goodness of fit and constrained fits, as LaTeX."""

from collections.abc import Iterator, Mapping, Sequence

from astropy.table import Row, Table

from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import Interval, Intervals
from twinbeam.inference.intervals.rounding import decimals, in_words, rounded
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import SECOND, Model
from twinbeam.report.labels import band_label, model_label, pulsar_label
from twinbeam.report.tables import latex
from twinbeam.report.tables.definitions import DEFINITIONS, added_definitions
from twinbeam.report.tables.rowtables import POOR, POOR_NOTE, UNITS, by_fit, number

FAMILIES_SHOWN = 4
_BANDS_A_TABLE, _ROWS_A_TABLE = 3, 30


def uncertainty_latex(
    pulsars: Sequence[PulsarResults], tables: Mapping[str, Table]
) -> dict[str, str]:
    pages = [
        (pulsar, models, range(len(pulsar.bands))[start : start + _BANDS_A_TABLE])
        for pulsar in pulsars
        for models in _fitting_on_a_page(pulsar)
        for start in range(0, len(pulsar.bands), _BANDS_A_TABLE)
    ]
    return {
        "intervals": "\n".join(_intervals(*page, k) for k, page in enumerate(pages, 1)),
        "families": _families(tables["families"]),
        "goodness": _goodness(tables["goodness"]),
        "constraints": _constraints(tables["constraints"]),
    }


def _quantities(fit: FitResult) -> dict[str, tuple[str, str]]:
    """The symbol and unit of each."""
    own = [
        (d.name, f"${d.symbol}$", UNITS[d.unit])
        for d in (*DEFINITIONS[1:-1], *added_definitions(fit))
    ]
    rows = {name: (symbol, unit) for name, symbol, unit in own}
    rows |= {SECOND + k: (f"Second {s}", unit) for k, s, unit in own if fit.form.pairs > 1}
    rows["background"] = r"$C_{\rm bkg}$", "(counts)"
    beams = range(1, 2 * fit.form.pairs + 1)
    return rows | {f"beam{beam}_share": (f"Beam{beam}'s share", "") for beam in beams}


def _fitting_on_a_page(pulsar: PulsarResults) -> list[list[Model]]:
    rows = sum(len(_quantities(fit)) for fit in pulsar.fits.values())
    return [list(pulsar.fits)] if rows <= _ROWS_A_TABLE else [[model] for model in pulsar.fits]


def _intervals(pulsar: PulsarResults, models: list[Model], chosen: range, position: int) -> str:
    bands, width = next(iter(pulsar.fits.values())).best.bands, 2 * len(chosen)
    labels = (latex.span(2, latex.text(band_label(bands[k]))) for k in chosen)
    lines = [latex.row(["", "", *labels])]
    lines.append(latex.row(["", "", *["Best", r"90\% interval"] * len(chosen)]))
    for model in models:
        fit, intervals = pulsar.fits[model], pulsar.intervals[model]
        heading = latex.text(model_label(fit)) + f", unreliable{POOR}" * (not intervals.reliable)
        heading += rf": up to $\Delta D = {intervals.thresholds[90]:.0f}$"
        lines += [r"\hline", latex.row([latex.span(2 + width, rf"\emph{{{heading}}}", "l")])]
        best, words = _cells(intervals.theta_a_deg, fit.pulsed)
        beside = latex.span(width - 1, words + _curvature(intervals), "l")
        lines.append(latex.row([r"$\Theta_A$", UNITS["deg"], best, beside]))
        for name, head in _quantities(fit).items():
            own = (intervals.bands[k].parameters[name] for k in chosen)
            lines.append(latex.row([*head, *(c for i in own for c in _cells(i, fit.pulsed))]))
    caption = (
        f"{latex.text(pulsar_label(pulsar.title, pulsar.simulated))}: profile-likelihood intervals"
        r" across all the minima found. The curvature gives a $1\sigma$ error at the best minimum"
        " alone, and is shown only for comparison."
    )
    notes = [POOR_NOTE] * any(not each.reliable for each in pulsar.intervals.values())
    columns = "ll" + "rl" * len(chosen)
    return latex.table(caption, f"tab:intervals-{position}", columns, lines, notes)


def _cells(interval: Interval, pulsed: bool) -> Iterator[str]:
    yield f"${rounded(interval.best, decimals(interval))}$" if pulsed else "---"
    yield latex.wrapped(latex.interval(in_words(interval)), 0.175)


def _curvature(intervals: Intervals) -> str:
    free, fixed = (
        "none" if error is None else rf"$\pm$ {latex.significant_two(error)}"
        for error in (intervals.curvature_error_deg, intervals.fixed_curvature_error_deg)
    )
    return rf"\quad (curvature: {free}; all else fixed: {fixed})"


def _families(table: Table) -> str:
    shown = [d for d in DEFINITIONS[1:] if d.kind == "fitted"]

    def cells(row: Row) -> list[str]:
        low, high = (f"{row[f'theta_a_{end}_deg']:.0f}" for end in ("low", "high"))
        return [
            latex.text(row["band"]) * (int(row["family"]) == 1),
            f"{row['family']} of {row['families']}",
            number(row["delta_deviance"], 1),
            low if low == high else f"{low}--{high}",
            *(number(row[d.name], 0 if d.unit == "deg" else min(d.decimals, 2)) for d in shown),
        ]

    head = [("Band", ""), ("Family", ""), (r"$\Delta D$", ""), (r"$\Theta_A$", UNITS["deg"])]
    head += [(f"${d.symbol}$", UNITS[d.unit]) for d in shown]
    notes = [rf"Each band's best {FAMILIES_SHOWN} are shown. $\Theta_A$ spans all the members."]
    notes += ["Of two pairs, the first is shown."] * ("second_rho" in table.colnames)
    best = table[table["family"] <= FAMILIES_SHOWN] if len(table) else table
    return by_fit(best, "families", head, cells, notes)


def _goodness(table: Table) -> str:
    def cells(row: Row) -> list[str]:
        return [
            latex.text(row["band"]),
            number(row["deviance"], 1),
            rf"${row['expected_deviance']:.0f} \pm {row['deviance_spread']:.0f}$",
            latex.p_value(row["deviance_p_value"]),
            str(row["runs"]),
            rf"${row['expected_runs']:.0f} \pm {row['runs_spread']:.0f}$",
            latex.p_value(row["runs_p_value"]),
            str(row["fourier_harmonics"]),
            number(row["delta_aic"], 0),
            "rejected" * bool(row["rejected"]),
        ]

    names = ["Band", "$D$", "Expected", "$p$", "Runs", "Expected", "$p$"]
    names += ["Harmonics", r"$\Delta$AIC", ""]
    return by_fit(table, "goodness", [(name, "") for name in names], cells)


def _constraints(table: Table) -> str:
    def cells(row: Row) -> list[str]:
        limits = latex.text(f"{row['constraint']}: {row['limits']}")
        return [
            latex.wrapped(limits, 0.3, "left"),
            *(number(row[name], 1) for name in ("theta_a_deg", "deviance", "cost_in_deviance")),
            number(row["margin"], 0),
            row["reading"],
        ]

    names = ["Limits", r"$\Theta_A$ ($^\circ$)", "$D$", "Cost", "Margin", ""]
    return by_fit(table, "constraints", [(name, "") for name in names], cells)
