from pathlib import Path

from twinbeam.config.pulsar import Band, Simulation
from twinbeam.data.binned.phaseogram_files import write_phaseogram
from twinbeam.jobs import logged, warn
from twinbeam.jobs.choices import read_choices
from twinbeam.jobs.selfcheck import measured_offset
from twinbeam.jobs.sources import from_files, from_simulation

with logged(snakemake.log[0]):
    given, params, wildcards = snakemake.input, snakemake.params, snakemake.wildcards
    if given.choices:
        [band] = (b for b in read_choices(Path(given.choices)).bands if b.name == wildcards.band)
    else:
        band = Band.model_validate(params.band)
    if given.check:
        band = band.model_copy(update={"phase_offset": measured_offset(Path(given.check))})
    if given.source:
        data = from_files(band, list(map(Path, given.source)))
    else:
        data = from_simulation(band, Simulation.model_validate(params.simulation))
    warn(data.warnings, wildcards.pulsar)
    write_phaseogram(data, Path(snakemake.output[0]))
