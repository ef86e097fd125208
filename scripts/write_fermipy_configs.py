from pathlib import Path

from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged, warn
from twinbeam.jobs.fields import write_configs

with logged(snakemake.log[0]):
    out, params = Path(snakemake.output[0]), snakemake.params
    pulsar = read_solution(params.pulsars[0])
    warn(write_configs(out, pulsar, params.place, params.sections), pulsar.name)
