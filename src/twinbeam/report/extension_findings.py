"""What the target `extensions` found, in a few lines for the terminal."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from twinbeam.inference.extension_trials import Trial
from twinbeam.inference.extensions.nested_test import NestedTest

_NOTE = (
    "A gain is a fall in deviance. The allowance is how much a better search alone might gain.\n"
    '"Perhaps needed" means that the gain beats chance, but not once the allowance is subtracted.'
)


def extension_findings(trials: Sequence[Trial]) -> str:
    blocks = [
        "\n".join(map(_line, own)) for _, own in groupby(trials, lambda trial: trial.pulsar.name)
    ]
    return "\n\n".join([*blocks, _NOTE]) + "\n"


def _line(trial: Trial) -> str:
    fits = "fits" if trial.found.reliable else "does not fit"
    if not trial.found.fit.pulsed:
        fits = "has no significant pulsation to fit"
    if not (test := trial.test):
        name = " ".join(trial.pulsar.label.split())
        return f"{name}: without an extension, the {trial.found.fit.model.upper()} model {fits}."
    chance = f"{min(test.null_gains):.0f} to {max(test.null_gains):.0f}"
    return (
        f"  {trial.name.replace('_', ' ')}: {_verdict(test)}; it {fits}. Gain {test.gain:.0f},"
        f" allowance {test.allowance:.0f}, by chance {chance} (p = {test.p_value:.2g})."
    )


def _verdict(test: NestedTest) -> str:
    if test.verdict == "needed":
        return "needed"
    return "perhaps needed" if replace(test, allowance=0).verdict == "needed" else "no need shown"
