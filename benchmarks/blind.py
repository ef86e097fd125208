"""Blind fits of simulated data: do the intervals, the verdict and the goodness of fit hold?"""

import argparse
import json
from collections import Counter

import numpy as np
from common import OUTPUT, in_parallel
from mock_sets import BRIGHTNESS, MockSet, mock_set
from scipy.stats import kstest
from tabulate import tabulate

from twinbeam.files import write_json
from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.forms import fit_form
from twinbeam.inference.assess import assess
from twinbeam.inference.comparison.shapes import compare
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.intervals.record import LEVELS
from twinbeam.inference.population import as_line, is_narrow
from twinbeam.model.form import PAPERS
from twinbeam.model.parameters import MODELS


def outcomes(mock: MockSet, found: Assessment) -> dict[str, list[dict]]:
    """For each quantity, an entry for each band."""
    pairs = {"theta_a_deg": [(found.intervals.theta_a_deg, mock.theta_a_deg)]}
    for band, truths in zip(found.intervals.bands, mock.true_values(found.fit), strict=True):
        for name, truth in truths.items():
            pairs.setdefault(name, []).append((band.parameters[name], truth))
    pairs["theta_q_line_deg"] = [(as_line(own), truth) for own, truth in pairs["theta_q_deg"]]
    return {
        name: [
            {f"covers_{level}": interval.contains(truth, level) for level in LEVELS}
            | {
                "width": interval.width(90),
                "kind": interval.kind(90),
                "narrow": is_narrow(interval),
            }
            for interval, truth in each
        ]
        for name, each in pairs.items()
    }


def run(
    number: int, effort: EffortName, seed: int, third_peak: float, compared: bool, auto: bool
) -> dict:
    name = f"{effort}_{seed}_{third_peak}_{compared}_{number}{'_auto' * auto}.json"
    path, form = OUTPUT / "blind" / name, "auto" if auto else PAPERS
    if not path.is_file():
        mock = mock_set(number, seed, third_peak)
        found = {
            model: assess(mock.bands, fit_form(mock.bands, model, form, effort=effort, seed=number))
            for model in (MODELS if compared else [mock.model])
        }
        own, record = found[mock.model], dict(mock.label)
        record |= {"rejected": own.goodness.rejected, "joint": vars(own.goodness.joint)}
        record["rung"] = own.fit.form.rung
        record |= {"outcomes": outcomes(mock, own), "thresholds": own.intervals.thresholds}
        if compared:
            test = compare(mock.bands, *(found[model].fit for model in MODELS))
            words = {mock.model: "right", "undecided": "undecided"}
            record |= {"verdict": words.get(test.verdict, "wrong"), "vuong_z": test.vuong_z}
            record["sign_is_right"] = test.lower_deviance == mock.model
        write_json(path, record)
    return json.loads(path.read_text())


def by_quantity(records: list[dict]) -> list[dict]:
    rows = []
    for name in records[0]["outcomes"]:
        each = [e for record in records for e in record["outcomes"][name] if e["kind"] != "fixed"]
        if not each:
            continue
        row = {"quantity": name}
        for level in LEVELS:
            row[f"{level}% covers"] = f"{np.mean([e[f'covers_{level}'] for e in each]):.0%}"
        row["median 90% width"] = f"{np.median([e['width'] for e in each]):.3g}"
        row["unconstrained"] = f"{np.mean([e['kind'] == 'unconstrained' for e in each]):.0%}"
        narrow = [entry["covers_90"] for entry in each if entry["narrow"]]
        rows.append(row | {"narrow ones that cover": f"{sum(narrow)} of {len(narrow)}"})
    return rows


def of_sets(label: str, records: list[dict]) -> dict:
    views = [record["outcomes"]["theta_a_deg"][0] for record in records]
    row = {"sets": f"{len(records)} {label}", "ΘA covered": sum(v["covers_90"] for v in views)}
    row["median width"] = round(np.median([view["width"] for view in views]))
    row["rejected"] = sum(record["rejected"] for record in records)
    for test in ("deviance", "runs"):
        p_values = [record["joint"][f"{test}_p_value"] for record in records]
        row[f"{test} p uniform (KS p)"] = f"{kstest(p_values, 'uniform').pvalue:.2g}"
    if "verdict" in records[0]:
        verdicts = Counter(record["verdict"] for record in records)
        row |= {f"verdict {word}": verdicts[word] for word in ("right", "wrong")}
        row["bare sign wrong"] = sum(not record["sign_is_right"] for record in records)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", choices=EFFORTS, default="quick")
    parser.add_argument("--sets", type=int, default=48)
    parser.add_argument("--step", type=int, default=1, help="take every so many sets")
    parser.add_argument("--seed", type=int, default=2, help="keep it apart from calibrate.py's")
    parser.add_argument("--third-peak", type=float, default=0.0, help="its share of the pulse")
    parser.add_argument("--true-model-only", action="store_true", help="no verdict; half the time")
    parser.add_argument("--auto", action="store_true", help="let the counts choose the complexity")
    parser.add_argument("--first", type=int, default=0, help="the first set; 0 to 7 are bright")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    choices = options.effort, options.seed, options.third_peak, not options.true_model_only
    jobs = [
        (number, *choices, options.auto)
        for number in range(options.first, options.sets, options.step)
    ]
    records = list(in_parallel(run, jobs, options.workers))
    groups = {name: [r for r in records if r["brightness"] == name] for name in BRIGHTNESS}
    rows = [of_sets(*group) for group in (groups | {"in all": records}).items() if group[1]]
    for table in (by_quantity(records), rows):
        print(tabulate(table, "keys", "github", disable_numparse=True), end="\n\n")


if __name__ == "__main__":
    main()
