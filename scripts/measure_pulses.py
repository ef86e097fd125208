from pathlib import Path

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.inference.pulses.template import fit_template
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.jobs import logged, optional_path
from twinbeam.jobs.radio import radio_of
from twinbeam.records import read_record, write_record
from twinbeam.report.figures.pulses import pulses_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    bands = [read_phaseogram(Path(path)) for path in given.bands]
    lightcurve = optional_path(given.lightcurve)
    check = read_record(SelfCheck, Path(given.check)) if given.check else None
    if check:
        lightcurve = next(lightcurve.glob("*.fits.gz"), None)
    radio = radio_of(Pulsar.model_validate(params.pulsar), bands, lightcurve, check)
    templates = list(map(fit_template, bands))
    found = measure_pulses(bands, radio, templates)
    save(pulses_figure(params.title, bands, templates, found), map(Path, snakemake.output.figures))
    write_record(found, Path(snakemake.output.record))
