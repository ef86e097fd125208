from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.jobs import logged
from twinbeam.report.tables.datatables import definitions_table
from twinbeam.report.tables.latextables import definitions_latex

with logged(snakemake.log[0]):
    write_ecsv(definitions_table(), Path(snakemake.output.ecsv))
    write_text(Path(snakemake.output.tex), definitions_latex())
