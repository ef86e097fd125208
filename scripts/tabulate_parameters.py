from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.datatables import parameters_table
from twinbeam.report.tables.parameters import parameter_tables

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    model = snakemake.wildcards.model
    write_ecsv(parameters_table(pulsars, model), Path(snakemake.output.ecsv))
    write_text(Path(snakemake.output.tex), parameter_tables(pulsars, model))
