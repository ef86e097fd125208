from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.pages.manuscript import write_manuscript

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    folder = Path(snakemake.output[0])
    write_manuscript(folder.parent, pulsars, folder)
