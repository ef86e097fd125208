"""A short MNRAS document of an analysis, in a folder that holds all that it needs."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from twinbeam.errors import InputError
from twinbeam.files import replacing, write_text
from twinbeam.inference.paths import CONTENTS, AnalysisPaths
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.pages import templating
from twinbeam.report.tables.macros import keys

FIGURES = ("profile", "tracks", "families")


def write_manuscript(results: AnalysisPaths, pulsars: Sequence[FreeSolution]) -> None:
    """Figures are copied under plain names, since TeX would read parts of a pulsar's as code."""
    models, sections = list(pulsars[0].fits), []
    tables = CONTENTS["free"].table_names(models)
    common = [results.macros, results.figure("beam_shapes")]
    copies = {path.name: path for path in common + [results.table(name, "tex") for name in tables]}
    for key, pulsar in zip(keys([pulsar.name for pulsar in pulsars]), pulsars, strict=True):
        best, own = pulsar.best.fit.model, results.pulsar(pulsar.name)
        figures = {kind: f"{kind}_{best}" for kind in FIGURES} | {"view": "viewing_angle"}
        copies |= {f"{key}-{kind}.pdf": own.figure(name) for kind, name in figures.items()}
        pulsed, paper = pulsar.best.fit.pulsed, bool(pulsar.geometry_search)
        sections.append({"key": key, "model": best, "pulsed": pulsed, "paper": paper})
    simulated = any(pulsar.simulated for pulsar in pulsars)
    text = templating.tex(
        "manuscript.tex.j2",
        sections=sections,
        models=models,
        tables=tables,
        simulated=simulated,
        constrained=any(pulsar.constrained for pulsar in pulsars),
    )
    for name, source in copies.items():
        with replacing(results.manuscript / name) as scratch:
            shutil.copyfile(source, scratch)
    write_text(results.manuscript / "manuscript.tex", text)


def compile_manuscript(folder: Path, pdf: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch_folder:
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        command += ["-output-directory", scratch_folder, "manuscript.tex"]
        for _ in range(2):  # The second pass fills in the references.
            run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
            print(output := run.stdout.decode(errors="replace"))
            if run.returncode:
                cause = re.search(r"^! (.*?)\.?$", output, re.MULTILINE)
                raise InputError(
                    folder / "manuscript.tex",
                    f"LaTeX cannot compile it ({cause[1] if cause else 'see the log'})",
                    "Install what LaTeX lacks, or set pdf: false in the config",
                )
        with replacing(pdf) as scratch:
            shutil.copyfile(Path(scratch_folder, "manuscript.pdf"), scratch)
