from pathlib import Path

from twinbeam.jobs import logged
from twinbeam.jobs.gather import gather

with logged(snakemake.log[0]):
    params = snakemake.params
    gather(Path(snakemake.output[0]).parent, params.pulsars, params.models, Path(params.table))
