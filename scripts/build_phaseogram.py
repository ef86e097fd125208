from pathlib import Path

from twinbeam.data.tables import write_phaseogram
from twinbeam.jobs import logged, warn
from twinbeam.jobs.sources import from_binned, from_photons, from_simulation
from twinbeam.settings.pulsar import Band, Simulation

with logged(snakemake.log[0]):
    band, paths = Band.model_validate(snakemake.params.band), list(map(Path, snakemake.input))
    if len(paths) == 2:
        data = from_photons(band, *paths)
        warn(data.meta["warnings"], snakemake.wildcards.pulsar)
    elif paths:
        data = from_binned(band, *paths)
    else:
        data = from_simulation(band, Simulation.model_validate(snakemake.params.simulation))
    write_phaseogram(data, Path(snakemake.output[0]))
