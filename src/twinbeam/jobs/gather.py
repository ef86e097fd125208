"""From the folders of a catalogue's pulsars, finished or not, to its table, figure and page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.catalogue.properties import Properties, read_properties
from twinbeam.data.text_table import write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import write_text
from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.goodness.record import read_goodness
from twinbeam.inference.intervals.record import read_intervals
from twinbeam.inference.population import Entry, Fitted
from twinbeam.jobs.choices import read_choices
from twinbeam.report.figures.population import population_figure
from twinbeam.report.figures.style import save
from twinbeam.report.pages.catalogue import catalogue_page, catalogue_summary
from twinbeam.report.tables.catalogue import catalogue_table


def gather(
    folder: Path, pulsars: Sequence[Mapping[str, str]], models: Sequence[str], table: Path
) -> None:
    """The entries are those of `catalogue_entries` in workflow/rules/catalogue_files.smk."""
    listed = read_properties(table) if table.is_file() else {}
    entries = []
    for own in pulsars:
        blank = Entry(own["name"], own["title"], listed.get(own["psr"], Properties()), "not_run")
        entries.append(_read(blank, folder / blank.name, models, own))
    write_ecsv(rows := catalogue_table(entries), folder / "catalogue.ecsv")
    save(population_figure(entries), [folder / "population.pdf", folder / "population.png"])
    write_text(folder / "index.html", catalogue_page(folder.name, entries, rows))
    write_text(folder / "summary.txt", catalogue_summary(entries))


def _read(blank: Entry, folder: Path, models: Sequence[str], own: Mapping[str, str]) -> Entry:
    if not (folder / "choices.json").is_file():
        return _unfinished(blank, Path(own["log"]), Path(own["fetch_log"]))
    try:
        choices = read_choices(folder / "choices.json")
        entry = replace(blank, properties=choices.properties, h_test=choices.h_test)
        if choices.h_test < FAINT_BELOW:
            return replace(entry, status="too_faint", note=f"H is below {FAINT_BELOW:g}")
        found = _best_model(folder, models)
    except InputError as error:
        return replace(blank, status="failed", note=str(error))
    status = "fitted" if found.intervals.reliable else "poor_fit"
    return replace(entry, status=status, found=found)  # type: ignore[arg-type]


def _best_model(folder: Path, models: Sequence[str]) -> Fitted:
    fits = (read_fit(folder / f"fit_{model}.json") for model in models)
    fit = min(fits, key=lambda each: ("poor_fit" in each.flags, each.bic))
    bands = (read_phaseogram(folder / f"phaseogram_{b.name}.ecsv") for b in fit.best.bands)
    return Fitted(
        fit,
        read_intervals(folder / f"intervals_{fit.model}.json"),
        read_goodness(folder / f"goodness_{fit.model}.json"),
        int(np.argmax([h_statistic(data) for data in bands])),
    )


def _unfinished(blank: Entry, log: Path, fetch_log: Path) -> Entry:
    for path in (fetch_log, log):
        lines = path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
        if errors := [line for line in lines if line.startswith("error: ")]:
            return replace(blank, status="failed", note=errors[-1].removeprefix("error: "))
    if log.is_file():
        return replace(blank, status="failed", note=f"its job was stopped or killed: see {log}")
    return blank
