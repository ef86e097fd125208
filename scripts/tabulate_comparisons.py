from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.comparison import comparison_tables
from twinbeam.report.tables.datatables import comparison_table

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    write_ecsv(comparison_table(pulsars), Path(snakemake.output.ecsv))
    tex = Path(snakemake.output.tex)
    write_text(tex, comparison_tables(pulsars, tex.stem.removeprefix("table_")))
