from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged, warn
from twinbeam.jobs.fields import write_configs

with logged(snakemake.log[0]):
    out, params = Path(snakemake.output[0]), snakemake.params
    [pulsar] = read_results(out.parents[1], params.pulsars)
    warn(write_configs(out, pulsar, params.place, params.sections), pulsar.name)
