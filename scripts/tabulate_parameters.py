from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.parameters import parameters_sheet

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    sheet = parameters_sheet(pulsars, snakemake.wildcards.model)
    sheet.write(snakemake.output.ecsv, snakemake.output.tex)
