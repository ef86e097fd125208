from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.uncertainty import uncertainty_tables
from twinbeam.report.tables.uncertainty_latex import uncertainty_latex

with logged(snakemake.log[0]):
    out = snakemake.output
    pulsars = read_results(Path(out[0]).parent, snakemake.params.pulsars)
    tables = uncertainty_tables(pulsars)
    texts = uncertainty_latex(pulsars, tables)
    for name, tex, ecsv in zip(snakemake.params.names, out.tex, out.ecsv, strict=True):
        write_ecsv(tables[name], Path(ecsv))
        write_text(Path(tex), texts[name])
