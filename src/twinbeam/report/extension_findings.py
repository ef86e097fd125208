"""What the target `extensions` found, in a few lines for the terminal."""

from collections.abc import Sequence
from itertools import groupby

from twinbeam.inference.extensions.results import Trial
from twinbeam.report.labels import pulsar_label


def extension_findings(trials: Sequence[Trial]) -> str:
    blocks = [
        "\n".join(map(_line, own)) for _, own in groupby(trials, lambda trial: trial.pulsar.name)
    ]
    note = "A gain is a fall in deviance. It must beat chance after the allowance is subtracted."
    return "\n\n".join([*blocks, note]) + "\n"


def _line(trial: Trial) -> str:
    fits = "fits" if trial.intervals.reliable else "does not fit"
    if not (test := trial.test):
        name = " ".join(pulsar_label(trial.pulsar.title, trial.pulsar.simulated).split())
        return f"{name}: without an extension, the {trial.fit.model.upper()} model {fits}."
    verdict = "needed" if test.verdict == "needed" else "no need shown"
    return (
        f"  {trial.name.replace('_', ' ')}: {verdict}; it {fits}. Gain {test.gain:.0f}, allowance"
        f" {test.allowance:.0f}, by chance {min(test.null_gains):.0f} to {max(test.null_gains):.0f}"
        f" (p = {test.p_value:.2g})."
    )
