from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.inference.systematics.variants import read_repeat
from twinbeam.jobs import logged
from twinbeam.report.tables.systematics import systematics_latex, systematics_table

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    repeats = [(p.parents[1].name, read_repeat(p)) for p in map(Path, snakemake.input.repeats)]
    table = systematics_table(pulsars, repeats)
    write_ecsv(table, Path(snakemake.output.ecsv))
    write_text(Path(snakemake.output.tex), systematics_latex(table))
