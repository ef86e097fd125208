"""The paper's open questions, answered for each extension, as data and as LaTeX."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from astropy.table import Row, Table

from twinbeam.inference.extensions.answers import Answers
from twinbeam.inference.extensions.results import Trial
from twinbeam.inference.intervals.rounding import in_words
from twinbeam.report.labels import band_label
from twinbeam.report.tables import latex
from twinbeam.report.tables.datatables import data_table, of_fit
from twinbeam.report.tables.rowtables import POOR, UNITS, by_fit, number

_CAPTION = (
    "Extensions of the model. The gain is in deviance over the model that each contains, and is"
    " tested, less the search's allowance (in brackets), against the gains on data simulated from"
    " that one. The shares of the pulsed counts and the largest shape terms are for the band"
    " with the most counts. Ranges run over the families within the 90% threshold."
)


def extensions_table(trials: Sequence[Trial]) -> Table:
    return data_table(map(_row, trials), _CAPTION)


def _row(trial: Trial) -> dict[str, Any]:
    fit, test = trial.fit, trial.test
    band, ranges = trial.fullest_band, trial.answers
    return {
        **of_fit(trial.pulsar, fit.model),
        "poor_fit": not trial.intervals.reliable,
        "extension": trial.name,
        "form": str(fit.form),
        "effort": fit.effort,
        "parameters": fit.parameters,
        "deviance": fit.best.deviance,
        "deviance_p_value": trial.goodness.joint.deviance_p_value,
        "gain": test and test.gain,
        "search_allowance": test and test.allowance,
        "replicas": len(test.null_gains) if test else 0,
        "null_gain_low": test and min(test.null_gains),
        "null_gain_high": test and max(test.null_gains),
        "p_value": test and test.p_value,
        "verdict": test.verdict if test else "",
        "theta_a_90": in_words(trial.intervals.theta_a_deg),
        "band": band_label(fit.best.bands[band]),
        **{
            name + end: float(ranges[name][k]) if ranges else None
            for name in Answers._fields
            for k, end in enumerate(("", "_low", "_high"))
        },
    }


def extensions_latex(table: Table) -> str:
    def percent(row: Row, *names: str) -> str:
        return "--".join(number(100 * row[name], 0) for name in names)

    def cells(row: Row) -> list[str]:
        tested, pulsed = bool(row["replicas"]), row["near_share"] is not np.ma.masked
        nulls = "--".join(number(row[f"null_gain_{end}"], 0) for end in ("low", "high"))
        gain = f"{number(row['gain'], 0)} ({number(row['search_allowance'], 0)})"
        test = [gain, nulls, latex.p_value(row["p_value"] if tested else 1)]
        test[-1] += r"$\,\surd$" * (row["verdict"] == "needed")
        shares = [percent(row, "near_share_low", "near_share_high")]
        shares.append(f"{percent(row, 'bridge2_share')} ({percent(row, 'bridge2_share_high')})")
        names = ("largest_index", "largest_ln_norm")
        largest = [latex.significant_two(row[name] if pulsed else 1) for name in names]
        return [
            latex.text(row["extension"].replace("_", " ")) + POOR * bool(row["poor_fit"]),
            number(row["deviance"], 0),
            *(cell * tested for cell in test),
            latex.interval(row["theta_a_90"]),
            *(cell * pulsed for cell in shares + largest),
        ]

    head = [(name, "") for name in ("Form", "$D$", "Gain", "By chance", "$p$")]
    head += [(r"$\Theta_A$, 90\%", UNITS["deg"]), ("Near side", r"(\%)"), ("Bridge2", r"(\%)")]
    head += [(r"$|\Gamma|$, $|\lambda|$", ""), (r"$|\ln N|$", "")]
    notes = [
        r"$\surd$ Needed; without that mark, the test cannot tell. Bridge2 is given at the best"
        " fit, and in brackets at its largest."
        f" By chance: the range of {max(table['replicas'])} simulations.",
    ]
    return by_fit(table, "extensions", head, cells, notes, marks_model=False)
