"""From the folders of a catalogue's pulsars, finished or not, to its table, figure and page."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.catalogue.properties import Properties, read_properties
from twinbeam.data.text_table import write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import write_text
from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.fitted_bands import read_bands
from twinbeam.inference.goodness.record import read_goodness
from twinbeam.inference.intervals.record import read_intervals
from twinbeam.inference.paths import AnalysisPaths, PulsarPaths
from twinbeam.inference.physical_results import most_probable
from twinbeam.inference.population import Entry, Fitted
from twinbeam.inference.posterior.record import Posterior
from twinbeam.jobs.choices import read_choices
from twinbeam.jobs.params import Listed
from twinbeam.report.figures.outside_angles import outside_angles_figure
from twinbeam.report.figures.population import population_figure
from twinbeam.report.figures.sites import sites_figure
from twinbeam.report.figures.style import save
from twinbeam.report.pages.catalogue import catalogue_page, catalogue_summary
from twinbeam.report.tables.catalogue import catalogue_table


def gather(
    results: AnalysisPaths,
    pulsars: Sequence[Listed],
    models: Sequence[str],
    solutions: Sequence[str],
    table: Path,
) -> None:
    """`table` is 3PC's, for the properties of pulsars that have no results."""
    known = read_properties(table) if table.is_file() else {}
    entries = []
    for pulsar in pulsars:
        blank = Entry(
            pulsar.name,
            pulsar.title,
            known.get(pulsar.psr, Properties()),
            "not_run",
            psr=pulsar.psr,
        )
        own = results.pulsar(pulsar.name)
        finished = own.choices.is_file()
        entries.append(
            _read(blank, own, models, solutions) if finished else _unfinished(blank, pulsar)
        )
    write_ecsv(rows := catalogue_table(entries), results.catalogue)
    save(population_figure(entries), results.figures("population"))
    if "physical" in solutions:
        save(sites_figure(entries), results.figures("population_physical"))
        angles = outside_angles_figure((e.psr, e.physical) for e in entries if e.physical)
        save(angles, results.figures("outside_angles"))
    write_text(results.index, catalogue_page(results.folder.name, entries, rows))
    write_text(results.summary, catalogue_summary(entries))


def _read(blank: Entry, own: PulsarPaths, models: Sequence[str], solutions: Sequence[str]) -> Entry:
    try:
        choices = read_choices(own.choices)
        entry = replace(blank, properties=choices.properties, h_test=choices.h_test)
        if choices.h_test < FAINT_BELOW:
            return replace(entry, status="too_faint", note=f"H is below {FAINT_BELOW:g}")
        found = _best_model(own, models) if "free" in solutions else None
        physical = _best_posterior(own, models) if "physical" in solutions else None
    except InputError as error:
        return replace(blank, status="failed", note=str(error))
    if not (found or physical):
        return blank
    status = "poor_fit" if found and not found.intervals.reliable else "fitted"
    return replace(entry, status=status, found=found, physical=physical)  # type: ignore[arg-type]


def _best_model(own: PulsarPaths, models: Sequence[str]) -> Fitted:
    fits = (read_fit(own.fit(model)) for model in models)
    fit = min(fits, key=lambda each: ("poor_fit" in each.flags, each.bic))
    return Fitted(
        fit,
        read_intervals(own.intervals(fit.model)),
        read_goodness(own.goodness(fit.model)),
        int(np.argmax([h_statistic(data) for data in read_bands(own, fit)])),
    )


def _best_posterior(own: PulsarPaths, models: Sequence[str]) -> Posterior | None:
    """None for a folder from a run that made the free fit alone."""
    files = [[*own.solution("physical").posterior(model).values()][:2] for model in models]
    found = [Posterior.read(*paths) for paths in files if paths[0].is_file()]
    return most_probable(found) if found else None


def _unfinished(blank: Entry, pulsar: Listed) -> Entry:
    for path in (pulsar.fetch_log, log := pulsar.log):
        lines = path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
        if errors := [line for line in lines if line.startswith("error: ")]:
            return replace(blank, status="failed", note=errors[-1].removeprefix("error: "))
    if log.is_file():
        return replace(blank, status="failed", note=f"its job was stopped or killed: see {log}")
    return blank
