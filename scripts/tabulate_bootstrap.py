from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.report.tables.comparison import comparison_sheet

with logged(snakemake.log[0]):
    pulsars = list(map(read_solution, snakemake.params.pulsars))
    comparison_sheet(pulsars, "bootstrap").write(snakemake.output.ecsv, snakemake.output.tex)
