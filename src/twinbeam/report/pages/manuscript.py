"""A short MNRAS document of an analysis, in a folder that holds all that it needs."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from twinbeam import __version__
from twinbeam.errors import InputError
from twinbeam.files import read_text, replacing, write_text
from twinbeam.inference.paths import CONTENTS, AnalysisPaths
from twinbeam.inference.posterior.systematic import MEASURED
from twinbeam.inference.pulses import wind
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report import method_words, pulse_words
from twinbeam.report.captions import read_caption
from twinbeam.report.labels import data_credits, data_label
from twinbeam.report.pages import templating
from twinbeam.report.photon_notes import PhotonNotes
from twinbeam.report.tables.macros import keys

_ONE_COLUMN = ("wind", "phase-energy")
_DESIGNATION = re.compile(r"(?:PSR )?(?<![\w-])([JB]\d{4})([-+])(\d{2,4}[A-Z]?)(?![\w-]|\.\w)")
"""A pulsar's, where it is not part of a key or of a file's name."""


def write_manuscript(
    results: AnalysisPaths, pulsars: Sequence[FreeSolution], photons: Mapping[str, PhotonNotes]
) -> None:
    """Figures are copied under plain names, since TeX would read parts of a pulsar's as code."""
    models, folder = list(pulsars[0].fits), results.manuscript
    tables = [results.table(name, "tex") for name in CONTENTS["free"].table_names(models)]
    texts = {path.name: read_text(path) for path in [results.macros, *tables]}
    if pulsars[0].physical:
        physical = results.solution("physical")
        texts["macros.tex"] += read_text(physical.macros)
        texts["table_sampling.tex"] = read_text(physical.table("goodness", "tex"))
    sections = []
    for key, pulsar in zip(keys([pulsar.name for pulsar in pulsars]), pulsars, strict=True):
        figures = _figures(results, pulsar, pulsar.name in photons)
        for kind, source in figures.items():
            with replacing(folder / f"{key}-{kind}.pdf") as scratch:
                shutil.copyfile(source, scratch)
        shown = {kind: _shown(kind, path, pulsar) for kind, path in figures.items()}
        notes = photons.get(pulsar.name)
        sections.append({"key": key, "figures": shown, "pulsar": pulsar, "photons": notes})
    texts["manuscript.tex"] = templating.tex(
        "manuscript.tex.j2",
        sections=sections,
        pulsars=pulsars,
        version=__version__,
        systematic=MEASURED,
        wind=wind,
        method=method_words,
        words=pulse_words,
        data_label=data_label,
        credits=data_credits(data for pulsar in pulsars for data in pulsar.bands),
    )
    texts["references.bib"] = (files(__package__) / "templates/references.bib").read_text("utf-8")
    for name, text in texts.items():
        write_text(folder / name, _DESIGNATION.sub(r"PSR~\1$\2$\3", text))


def _figures(results: AnalysisPaths, pulsar: FreeSolution, folded: bool) -> dict[str, Path]:
    """The profile is that of the solution that may be quoted."""
    own = results.pulsar(pulsar.name)
    found = {"pulses": own.figure("pulses")}
    if folded:
        found["phase-energy"] = own.figure("phase_energy")
    if pulsar.physical and (best := pulsar.physical.best).reliable:
        for kind in ("profile", "corner"):
            found[kind] = own.solution("physical").figure(f"{kind}_{best.fit.model}")
    elif pulsar.best.fit.pulsed:
        found["profile"] = own.figure(f"profile_{pulsar.best.fit.model}")
    if pulsar.pulses and pulsar.pulses.lead.peaks:
        found["wind"] = own.figure("wind")
    if pulsar.best.fit.pulsed:
        found["view"] = own.figure("viewing_angle")
    return found


def _shown(kind: str, path: Path, pulsar: FreeSolution) -> dict[str, Any]:
    alone = {"pulses": pulsar.bands, "profile": pulsar.bands, "view": pulsar.estimates}
    narrow = kind in _ONE_COLUMN or len(alone.get(kind, ())) == 1
    return {"caption": read_caption(path.with_suffix(".png")), "narrow": narrow}


def compile_manuscript(folder: Path, pdf: Path) -> None:
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    with tempfile.TemporaryDirectory() as scratch_folder:
        copy = shutil.copytree(folder, Path(scratch_folder, "manuscript"))
        for command in (latex, ["bibtex"], latex, latex):
            run = subprocess.run(
                [*command, "manuscript"], cwd=copy, capture_output=True, check=False
            )
            print(output := run.stdout.decode(errors="replace"))
            if run.returncode:
                cause = re.search(r"^! (.*?)\.?$", output, re.MULTILINE)
                raise InputError(
                    folder / "manuscript.tex",
                    f"LaTeX cannot compile it ({cause[1] if cause else 'see the log'})",
                    "Install what LaTeX lacks, or set pdf: false in the config",
                )
        with replacing(pdf) as scratch:
            shutil.copyfile(copy / "manuscript.pdf", scratch)
