"""The likelihood-ratio tests of an analysis, as a LaTeX table."""

from collections.abc import Iterator, Sequence

from twinbeam.inference.comparison.shapes import SIGN, SIGNIFICANCE, Comparison
from twinbeam.inference.results import PulsarResults
from twinbeam.model.parameters import MODELS
from twinbeam.report.labels import band_label, cautions, pulsar_label, verdict_label
from twinbeam.report.tables import latex

_PULSARS_A_TABLE = 8


def comparison_tables(pulsars: Sequence[PulsarResults], label: str = "comparison") -> str:
    """A row for each band of each pulsar, and one for the joint fit."""
    titled = [(pulsar.title, pulsar.comparison) for pulsar in pulsars if pulsar.comparison]
    return "\n".join(
        _table(titled[start : start + _PULSARS_A_TABLE], f"tab:{label}-{number}")
        for number, start in enumerate(range(0, len(titled), _PULSARS_A_TABLE), 1)
    )


def _table(comparisons: Sequence[tuple[str, Comparison]], label: str) -> str:
    bootstrap = comparisons[0][1].bootstrap
    head = ["Pulsar", "Band", "$D$ (PLSEC)", "$D$ (MLP)", r"$2\Delta\ln L$", "Scatter"]
    head += ["$p$ (Vuong)", *(f"$p$ ({model.upper()})" for model in MODELS if bootstrap), "Verdict"]
    lines, notes = [latex.row(head)], []
    for title, comparison in comparisons:
        name = latex.text(pulsar_label(title, comparison.plsec.simulated))
        lines.append(r"\hline")
        lines += [latex.row([name * (not k), *row]) for k, row in enumerate(_rows(comparison))]
        if words := cautions(comparison.flags):
            notes.append(f"{name}: {words}.")
    if any(comparison.plsec.overlap > 1 for _, comparison in comparisons):
        notes.append(r"The $p$-values allow for overlapping bands; $2\Delta\ln L$ does not.")
    caption = (
        rf"The two beam shapes compared. $2\Delta\ln L$ is {SIGN}. The models are not nested, so it"
        r" has no $\chi^2$ distribution. A model wins if that is beyond the scatter of the"
        rf" searches, and the other is disfavoured at $p \le {SIGNIFICANCE}$."
    )
    if bootstrap:
        caption += (
            f" The $p$ of a model is from {bootstrap.replicas} data sets simulated from its fit."
        )
    return latex.table(caption, label, "ll" + "r" * (len(head) - 2), lines, notes)


def _rows(comparison: Comparison) -> Iterator[list[str]]:
    def deviances(plsec: float, mlp: float) -> Iterator[str]:
        return (latex.number(value, 1) for value in (plsec, mlp, mlp - plsec))

    plsec, mlp = comparison.plsec.best, comparison.mlp.best
    for first, second in zip(plsec.bands, mlp.bands, strict=True):
        yield [latex.text(band_label(first)), *deviances(first.deviance, second.deviance)]
    p_values = [comparison.vuong_p_value, *map(comparison.bootstrap_p_value, MODELS)]
    yield [
        "joint",
        *deviances(plsec.deviance, mlp.deviance),
        latex.number(comparison.scatter, 0),
        *(latex.p_value(p) for p in p_values if p is not None),
        verdict_label(comparison.verdict),
    ]
