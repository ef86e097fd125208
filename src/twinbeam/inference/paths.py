"""Where each result lies (see docs/formats.md).

The rules pass wildcards such as "{model}" where the library passes names.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, get_args

SolutionName = Literal["published", "physical", "free"]
SOLUTIONS: tuple[SolutionName, ...] = get_args(SolutionName)
"""In the order in which a run makes them."""


class Contents(NamedTuple):
    """The files of a solution, besides its page, its summary and its scorecard."""

    parts: tuple[str, ...]
    """Of the `Estimate` of each beam shape."""
    figures: tuple[str, ...]
    """Of each fit, by default. Others are drawn on request."""
    tables: tuple[str, ...]
    with_tables: tuple[str, ...]
    """Other files for all the pulsars together."""
    records: tuple[str, ...] = ()
    """Other files for each pulsar."""

    def table_names(self, models: Sequence[str]) -> list[str]:
        """With one for each beam shape in place of {model}. A comparison needs both shapes."""
        names = dict.fromkeys(name.format(model=model) for name in self.tables for model in models)
        return [name for name in names if name != "comparison" or {"plsec", "mlp"} <= set(models)]


CONTENTS: dict[SolutionName, Contents] = {
    "published": Contents(
        parts=("fit",),
        figures=("profile", "tracks", "geometry", "dominance"),
        tables=("match", "definitions", "{model}", "comparison", "errors"),
        with_tables=("schematic.pdf", "schematic.png"),
        records=("reproduction.json",),
    ),
    "physical": Contents(
        parts=("fit", "intervals", "draws"),
        figures=("profile", "corner"),
        tables=("pulses", "intervals", "modes", "goodness", "comparison"),
        with_tables=(
            "macros.tex",
            "probabilities.json",
            "outside_angles.pdf",
            "outside_angles.png",
        ),
    ),
    "free": Contents(
        parts=("fit", "intervals", "goodness"),
        figures=("profile", "families", "geometry", "tracks", "dominance", "skymap"),
        tables=(
            *("summary", "pulses", "definitions", "{model}", "comparison", "solution", "published"),
            *("goodness", "constraints", "intervals", "families", "same_counts"),
        ),
        with_tables=("macros.tex",),
    ),
}


def _subfolder(solution: str) -> str:
    """What a solution adds to the path of a pulsar or an analysis. The free one adds nothing."""
    return "" if solution == "free" else solution


@dataclass(frozen=True)
class _Folder:
    folder: Path

    def figure(self, name: str, suffix: str = "pdf") -> Path:
        return self.folder / f"{name}.{suffix}"

    def figures(self, *names: str) -> list[Path]:
        return [self.figure(name, suffix) for name in names for suffix in ("pdf", "png")]


class _File:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, paths: _Folder, _: type) -> Path:
        return paths.folder / self.name


class FitPaths(_Folder):
    """The fits of one solution of one pulsar. The names are the same in every solution."""

    comparison = _File("comparison.json")

    def fit(self, model: str) -> Path:
        return self.folder / f"fit_{model}.json"

    def intervals(self, model: str) -> Path:
        return self.folder / f"intervals_{model}.json"

    def draws(self, model: str) -> Path:
        return self.folder / f"draws_{model}.ecsv"

    def goodness(self, model: str) -> Path:
        return self.folder / f"goodness_{model}.json"

    def parts(self, model: str, names: Iterable[str]) -> dict[str, Path]:
        """The arguments of `Estimate.read` and `Estimate.write`."""
        return {name: getattr(self, name)(model) for name in names}

    def assessment(self, model: str) -> dict[str, Path]:
        return self.parts(model, CONTENTS["free"].parts)

    def posterior(self, model: str) -> dict[str, Path]:
        return self.parts(model, CONTENTS["physical"].parts)


class ExtensionPaths(FitPaths):
    """The fit of one extension, and its test against the smaller model."""

    def smaller(self, model: str) -> Path:
        return self.folder / f"smaller_{model}.json"

    def gain(self, model: str) -> Path:
        return self.folder / f"gain_{model}.json"

    def null(self, model: str, number: int | str) -> Path:
        return self.folder / f"null_{model}_{number}.json"


class PulsarPaths(FitPaths):
    """A pulsar's data, its free solution, and the folders of all else."""

    references = _File(".references")
    selected = _File("selected.fits")
    selection = _File("selection.json")
    photons = _File("photons.fits")
    folding = _File("folding.json")
    lightcurve = _File("3pc")
    polarisation = _File("polarisation")
    selfcheck = _File("selfcheck.json")
    choices = _File("choices.json")
    pulses = _File("pulses.json")
    reproduction = _File("published/reproduction.json")
    geometry_search = _File("published_solution.json")
    bootstrap = _File("bootstrap.json")
    explorer = _File("explorer.html")
    fermipy = _File("fermipy")
    spectra = _File("spectra")

    def ephemeris(self, cached: str) -> Path:
        return self.folder / f"ephemeris_{cached}"

    def phaseogram(self, band: str) -> Path:
        return self.folder / f"phaseogram_{band}.ecsv"

    def constrained(self, name: str, model: str) -> Path:
        return self.folder / f"constraints/{name}_{model}.json"

    def replica(self, model: str, number: int | str) -> Path:
        return self.folder / f"bootstrap/{model}_{number}.json"

    def repeat(self, variant: str, model: str) -> Path:
        return self.folder / f"systematics/{variant}_{model}.json"

    @property
    def searches(self) -> "PulsarPaths":
        """The free and the constrained fits as their searches left them, before they meet."""
        return PulsarPaths(self.folder / "searches")

    def solution(self, name: SolutionName) -> FitPaths:
        return FitPaths(self.folder / _subfolder(name))

    @property
    def other_pairs(self) -> FitPaths:
        """The physical solution with two pairs where its own has one, or with one for two."""
        return FitPaths(self.solution("physical").folder / "other_pairs")

    def extension(self, name: str) -> ExtensionPaths:
        return ExtensionPaths(self.folder / "extensions" / name)


class ReportPaths(_Folder):
    """What is said of one solution for all the pulsars."""

    index = _File("index.html")
    in_menu = _File(".in_menu.css")
    summary = _File("summary.txt")
    scorecard = _File("scorecard.md")
    chances = _File("probabilities.json")
    macros = _File("macros.tex")

    def table(self, name: str, suffix: str) -> Path:
        return self.folder / f"table_{name}.{suffix}"


class AnalysisPaths(ReportPaths):
    """The report of the free solution, and the folders of all else."""

    manuscript = _File("manuscript")
    manuscript_pdf = _File("manuscript.pdf")
    findings = _File("findings.txt")
    extension_findings = _File("extensions.txt")
    provenance = _File("provenance.json")
    plotly = _File("plotly.min.js")
    neighbours = _File("neighbours.ecsv")
    catalogue = _File("catalogue.ecsv")

    @property
    def own_names(self) -> set[str]:
        """Of what lies beside the pulsars' folders, but for the tables."""
        fields = vars(ReportPaths) | vars(AnalysisPaths)
        names = {field.name for field in fields.values() if isinstance(field, _File)}
        return names | {path.name for path in self.figures("beam_shapes", "extensions")}

    @property
    def catalogue_files(self) -> list[Path]:
        return [self.catalogue, self.index, self.summary, *self.figures("population")]

    @property
    def physical_catalogue_files(self) -> list[Path]:
        return self.figures("population_physical", "outside_angles")

    def pulsar(self, name: str) -> PulsarPaths:
        return PulsarPaths(self.folder / name)

    def solution(self, name: SolutionName) -> ReportPaths:
        return ReportPaths(self.folder / _subfolder(name))
