"""The likelihood-ratio tests between the beam shapes."""

from collections.abc import Sequence

from twinbeam.inference.comparison.shapes import RULE, SIGN, SIGNIFICANCE, Comparison
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.parameters import MODELS
from twinbeam.report.labels import band_label, cautions, verdict_label
from twinbeam.report.tables import latex, sheet
from twinbeam.report.tables.sheet import BAND, PULSAR, Column, Row, Sheet

_PULSARS_A_PAGE = 8


def comparison_sheet(pulsars: Sequence[FreeSolution], label: str = "comparison") -> Sheet:
    """A row for each band of each pulsar, and one for the joint fit."""
    groups = [_rows(pulsar, pulsar.comparison) for pulsar in pulsars if pulsar.comparison]
    opening = f"The two beam shapes compared, for {sheet.solution(pulsars)}."
    pages = list(enumerate(latex.pages(groups, _PULSARS_A_PAGE), 1))
    return Sheet(
        f"{opening} two_delta_ln_l is {SIGN}. {RULE}",
        [row for rows in groups for row in rows],
        lambda _: "\n".join(_page(page, opening, f"tab:{label}-{k}") for k, page in pages),
    )


def _rows(pulsar: FreeSolution, test: Comparison) -> list[Row]:
    joint: Row = {"search_scatter": test.scatter, "p_vuong": test.vuong_p_value}
    joint["penalised_difference"] = test.advantage
    if test.bootstrap:
        joint |= {f"p_bootstrap_{model}": test.bootstrap.p_value(model) for model in MODELS}
    start = sheet.of_pulsar(pulsar)
    end = {"verdict": "", "flags": " ".join(test.flags)}

    def row(band: str, plsec: float, mlp: float) -> Row:
        deviances = {"deviance_plsec": plsec, "deviance_mlp": mlp, "two_delta_ln_l": mlp - plsec}
        return start | {"band": band} | deviances | dict.fromkeys(joint) | end

    plsec, mlp = test.plsec.best, test.mlp.best
    pairs = zip(plsec.bands, mlp.bands, strict=True)
    rows = [row(band_label(a), a.deviance, b.deviance) for a, b in pairs]
    last = row("joint", plsec.deviance, mlp.deviance)
    return [*rows, last | joint | {"verdict": test.verdict, "_test": test}]


def _page(groups: Sequence[list[Row]], opening: str, label: str) -> str:
    tests = [(sheet.title(rows[-1]), rows[-1]["_test"]) for rows in groups]
    bootstrap = tests[0][1].bootstrap
    simulated = (
        sheet.p_value(f"p_bootstrap_{m}", f"$p$ ({m.upper()})") for m in MODELS if bootstrap
    )
    columns = [
        PULSAR,
        BAND,
        *(sheet.number(f"deviance_{model}", f"$D$ ({model.upper()})", 1) for model in MODELS),
        sheet.number("two_delta_ln_l", r"$2\Delta\ln L$", 1),
        *sheet.only_with(
            "_test",
            sheet.number("search_scatter", "Scatter", 0),
            sheet.p_value("p_vuong", "$p$ (Vuong)"),
        ),
        *sheet.only_with("p_bootstrap_plsec", *simulated),
        Column("Verdict", lambda row: verdict_label(row["verdict"])),
    ]
    notes = [f"{name}: {words}." for name, test in tests if (words := cautions(test.flags))]
    if any(test.plsec.overlap > 1 for _, test in tests):
        notes.append(r"The $p$-values allow for overlapping bands; $2\Delta\ln L$ does not.")
    notes += [
        rf"{name}: $2\Delta\ln L$ is ${test.advantage:+.1f}$ after Schwarz's penalty."
        for name, test in tests
        if test.penalty
    ]
    caption = (
        rf"{opening} $2\Delta\ln L$ is {SIGN}. The models are not nested, so it"
        r" has no $\chi^2$ distribution. A model wins if that is beyond the scatter of the"
        rf" searches, and the other is disfavoured at $p \le {SIGNIFICANCE}$."
    )
    if bootstrap:
        caption += (
            f" The $p$ of a model is from {bootstrap.replicas} data sets simulated from its fit."
        )
    alignment = "ll" + "r" * (len(columns) - 2)
    return latex.table(caption, label, alignment, sheet.ruled_lines(columns, groups), notes)
