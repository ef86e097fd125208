from twinbeam.jobs import logged
from twinbeam.report.tables.definitions import definitions_sheet

with logged(snakemake.log[0]):
    definitions_sheet().write(snakemake.output.ecsv, snakemake.output.tex)
