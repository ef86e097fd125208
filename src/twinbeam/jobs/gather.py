"""From the folders of a catalogue's pulsars, finished or not, to its table, figure and page."""

from collections.abc import Sequence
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
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.paths import AnalysisPaths, FitPaths, PulsarPaths
from twinbeam.inference.population import Entry
from twinbeam.inference.posterior.draws import Draws
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.inference.pulses.pole import mean_offset, pole_offsets
from twinbeam.inference.pulses.record import Pulses
from twinbeam.jobs import last_entry
from twinbeam.jobs.choices import read_choices
from twinbeam.jobs.params import Listed
from twinbeam.records import read_record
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
        properties = known.get(pulsar.psr, Properties())
        blank = Entry(pulsar.name, pulsar.title, properties, "not_run", psr=pulsar.psr)
        own = results.pulsar(pulsar.name)
        if own.choices.is_file():
            entries.append(_read(blank, own, models, solutions))
        else:
            entries.append(_unfinished(blank, pulsar))
    write_ecsv(rows := catalogue_table(entries), results.catalogue)
    save(population_figure(entries), results.figures("population"))
    if "physical" in solutions:
        save(sites_figure(entries), results.figures("population_physical"))
        angles = outside_angles_figure((e.psr, e.physical) for e in entries if e.physical)
        save(angles, results.figures("outside_angles"))
    write_text(results.index, catalogue_page(results.folder, entries, rows))
    write_text(results.summary, catalogue_summary(entries))


def _read(blank: Entry, own: PulsarPaths, models: Sequence[str], made: Sequence[str]) -> Entry:
    try:
        choices = read_choices(own.choices)
        entry = replace(blank, properties=choices.properties, h_test=choices.h_test)
        entry = replace(entry, pulses=_pulses(own, [band.name for band in choices.bands]))
        if choices.h_test < FAINT_BELOW:
            return replace(entry, status="too_faint", note=f"H is below {FAINT_BELOW:g}")
        if "physical" in made:
            entry = _with_posterior(entry, own.solution("physical"), models)
        if "free" in made:
            entry = _with_free_fit(entry, own, models)
    except InputError as error:
        return replace(blank, status="failed", note=str(error))
    return entry if entry.found or entry.physical else blank


def _pulses(own: PulsarPaths, bands: Sequence[str]) -> Pulses:
    """The folder may be from a version that measured none. It then has no radio pulse either."""
    if own.pulses.is_file():
        return read_record(Pulses, own.pulses)
    return measure_pulses([read_phaseogram(own.phaseogram(name)) for name in bands])


def _with_posterior(entry: Entry, own: FitPaths, models: Sequence[str]) -> Entry:
    """The folder may be from a run that made the free fit alone."""
    every = [Posterior.read(own.fit(m), own.intervals(m)) for m in models if own.fit(m).is_file()]
    best = max(every, key=lambda found: found.sampling.ln_evidence, default=None)
    if best and best.reliable and (radio := entry.pulses and entry.pulses.radio):
        offsets = pole_offsets(Draws.read(own.draws(best.fit.model)).columns, radio.phase)
        entry = replace(entry, pole_offset_deg=mean_offset(offsets))
    return replace(entry, status="fitted", physical=best)


def _with_free_fit(entry: Entry, own: PulsarPaths, models: Sequence[str]) -> Entry:
    every = (Assessment.read(**own.assessment(model)) for model in models)
    found = min(every, key=lambda each: (not each.reliable, each.fit.bic))
    bands = (read_phaseogram(own.phaseogram(band.name)) for band in found.fit.best.bands)
    band = int(np.argmax([h_statistic(data) for data in bands]))
    return replace(entry, status="poor_fit" if found.poor_fit else "fitted", found=found, band=band)


def _unfinished(blank: Entry, pulsar: Listed) -> Entry:
    for path in (pulsar.fetch_log, log := pulsar.log):
        if (entry := last_entry(path)).startswith("error: "):
            note = entry.splitlines()[0].removeprefix("error: ")
            return replace(blank, status="failed", note=note)
    if log.is_file():
        return replace(blank, status="failed", note=f"its job was stopped or killed: see {log}")
    return blank
