from pathlib import Path

from twinbeam.inference.paths import AnalysisPaths
from twinbeam.jobs import logged
from twinbeam.jobs.gather import gather

with logged(snakemake.log[0]):
    results, params = AnalysisPaths(Path(snakemake.output[0]).parent), snakemake.params
    gather(results, params.pulsars, params.models, params.solutions, Path(params.table))
