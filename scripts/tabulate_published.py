from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.datatables import published_table, solution_table
from twinbeam.report.tables.latextables import published_latex, solution_latex

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    values, deviances = published_table(pulsars), solution_table(pulsars)
    write_ecsv(values, Path(snakemake.output.values_ecsv))
    write_text(Path(snakemake.output.values_tex), published_latex(values))
    write_ecsv(deviances, Path(snakemake.output.deviances_ecsv))
    write_text(Path(snakemake.output.deviances_tex), solution_latex(deviances))
