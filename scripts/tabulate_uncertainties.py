from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.uncertainty import UNCERTAINTY_SHEETS

with logged(snakemake.log[0]):
    out = snakemake.output
    pulsars = read_results(Path(out[0]).parent, snakemake.params.pulsars)
    for name, ecsv, tex in zip(snakemake.params.names, out.ecsv, out.tex, strict=True):
        UNCERTAINTY_SHEETS[name](pulsars).write(ecsv, tex)
