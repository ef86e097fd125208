"""The paper's open questions, answered for each extension."""

from collections.abc import Sequence

from twinbeam.inference.extension_trials import Trial
from twinbeam.inference.extensions.answers import Answers
from twinbeam.inference.intervals.rounding import in_words
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.quantities import UNITS
from twinbeam.report.tables.sheet import UNMARKED_MODEL, Column, Listing, Row, Sheet

_NEEDED = r"$\,\surd$"
_CAPTION = (
    "Extensions of the model, beside the free fit (base). The gain is in deviance over the model"
    " that each contains, and is tested, less the search's allowance (in brackets), against the"
    " gains on data simulated from that one. The shares of the pulsed counts and the largest shape"
    " terms are for the band with the most counts. Ranges run over the families within the 90%"
    " threshold."
)


def extensions_sheet(trials: Sequence[Trial]) -> Sheet:
    rows = [_row(trial) for trial in trials]
    note = (
        r"$\surd$ Needed; without that mark, the test cannot tell. Bridge2 is given at the best"
        " fit, and in brackets at its largest."
        f" By chance: the range of {max(row['replicas'] for row in rows)} simulations."
    )
    return Sheet(_CAPTION, rows, Listing("extensions", _COLUMNS, [note], model=UNMARKED_MODEL))


def _row(trial: Trial) -> Row:
    fit, test = trial.found.fit, trial.test
    band, ranges = trial.fullest_band, trial.answers
    return {
        **sheet.of_fit(trial.pulsar, trial.found),
        "extension": trial.name,
        "form": str(fit.form),
        "effort": fit.effort,
        "parameters": fit.parameters,
        "deviance": fit.best.deviance,
        "deviance_p_value": trial.found.goodness.joint.deviance_p_value,
        "gain": test and test.gain,
        "search_allowance": test and test.allowance,
        "replicas": len(test.null_gains) if test else 0,
        "null_gain_low": test and min(test.null_gains),
        "null_gain_high": test and max(test.null_gains),
        "p_value": test and test.p_value,
        "verdict": test.verdict if test else "",
        "theta_a_90": in_words(trial.found.intervals.theta_a_deg),
        "band": band_label(fit.best.bands[band]),
        **{
            name + end: float(ranges[name][k]) if ranges else None
            for name in Answers._fields
            for k, end in enumerate(("", "_low", "_high"))
        },
    }


def _two(head: str, pattern: str, first: str, second: str, percent: bool = False) -> Column:
    """Two whole numbers in one cell."""

    def cell(row: Row) -> str:
        scale = 100 if percent else 1
        return pattern.format(*(latex.number(scale * row[name], 0) for name in (first, second)))

    return Column(head, cell, r"(\%)" if percent else "")


def _p_value(row: Row) -> str:
    return latex.p_value(row["p_value"]) + (_NEEDED if row["verdict"] == "needed" else "")


_COLUMNS = [
    Column("Form", lambda r: sheet.marked(latex.text(r["extension"].replace("_", " ")), r)),
    sheet.number("deviance", "$D$", 0),
    *sheet.only_with(
        "gain",
        _two("Gain", "{} ({})", "gain", "search_allowance"),
        _two("By chance", "{}--{}", "null_gain_low", "null_gain_high"),
        Column("$p$", _p_value),
    ),
    Column(r"$\Theta_A$, 90\%", lambda r: latex.interval(r["theta_a_90"]), UNITS["deg"]),
    *sheet.only_with(
        "near_share",
        _two("Near side", "{}--{}", "near_share_low", "near_share_high", percent=True),
        _two("Bridge2", "{} ({})", "bridge2_share", "bridge2_share_high", percent=True),
        Column(r"$|\Gamma|$, $|\lambda|$", lambda r: latex.significant_two(r["largest_index"])),
        Column(r"$|\ln N|$", lambda r: latex.significant_two(r["largest_ln_norm"])),
    ),
]
