from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.comparison import comparison_sheet

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    comparison_sheet(pulsars, "bootstrap").write(snakemake.output.ecsv, snakemake.output.tex)
