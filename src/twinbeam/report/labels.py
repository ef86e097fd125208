"""Words that figures, tables and summaries share."""

from collections.abc import Iterable

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.energies import in_words
from twinbeam.fit.result import FLAGS, USUAL_FLAGS, BandFit, FitResult
from twinbeam.model.parameters import MODELS, Model

_SHAPE_SYMBOLS = {
    "plsec": (r"\Gamma", r"\Psi_{c}", r"\beta"),
    "mlp": (r"\lambda", r"\Psi_{p}", r"\zeta"),
}
_ASCII = str.maketrans(
    {"Θ": "theta_", "θ": "theta_", "Δ": " Delta ", "°": " deg", "≤": "<=", "±": "+-", "–": "-"}
)


def in_ascii(words: str) -> str:
    """Our own symbols, for the terminal."""
    return words.translate(_ASCII)


def with_minus_signs(words: str) -> str:
    return words.replace("-", "\N{MINUS SIGN}")


def shape_symbols(model: Model) -> tuple[str, str, str]:
    """LaTeX for the index, the radius and the sharpness, which a user's own shape lacks."""
    return _SHAPE_SYMBOLS.get(model, (r"\Gamma", r"\Psi_{}", ""))


def band_label(band: BandFit) -> str:
    """The energy range where it is known, and otherwise the band's name."""
    return band.name if band.emin_gev is None else energy_label(band.emin_gev, band.emax_gev)


def energy_label(emin_gev: float, emax_gev: float | None) -> str:
    return in_words(emin_gev, emax_gev, dash="–")


def pulsar_label(title: str, simulated: bool) -> str:
    return f"{title} (simulated)" if simulated else title


def model_label(fit: FitResult) -> str:
    """Such as "PLSEC beams (two pairs)"."""
    beams = f"{fit.model.upper()} beams"
    if not fit.form_is_unusual:
        return beams
    if fit.solution == "physical":
        return f"{beams} (two pairs)"
    return f"{beams} (the {fit.form.rung} model)" if fit.form.rung else f"{beams} ({fit.form})"


def solution_name(fit: FitResult) -> str:
    names = {"free": "the free fit", "given": "given parameters"}
    return names.get(fit.solution, f"the {fit.solution} solution")


def verdict_label(verdict: str) -> str:
    return verdict.upper() if verdict in MODELS else verdict


def cautions(flags: list[str]) -> str:
    """In words, the flags that limit what a reader may conclude."""
    return flags_in_words([flag for flag in flags if flag not in USUAL_FLAGS])


def flags_in_words(flags: list[str]) -> str:
    """All but `simulated`, which `pulsar_label` shows."""
    return "; ".join(FLAGS[flag] for flag in flags if flag != "simulated")


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def sentence(words: str) -> str:
    """With a full stop, and with a capital unless it starts with a symbol such as β."""
    first = words[:1].upper() if words[:1].isascii() else words[:1]
    return f"{first}{words[1:].removesuffix('.')}." if words else ""


def data_label(data: Phaseogram) -> str:
    low = data.meta.get("emin_gev")
    return data.name if low is None else energy_label(low, data.meta.get("emax_gev"))


def data_credits(bands: Iterable[Phaseogram]) -> list[str]:
    """A sentence for each source that asks to be named."""
    named = dict.fromkeys(data.meta["credit"] for data in bands if "credit" in data.meta)
    return [sentence(f"data: {source}") for source in named]


def counts_label(data: Phaseogram) -> str:
    if data.gaussian:
        return "Rate or excess"
    kind = "Counts" if data.variance is None else "Weighted counts"
    return f"{kind} per bin" if data.exposure is None else f"{kind} per bin, exposure-corrected"
