from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.inference.systematics.variants import read_repeat
from twinbeam.jobs import logged
from twinbeam.report.tables.systematics import systematics_sheet

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    repeats = [(p.parents[1].name, read_repeat(p)) for p in map(Path, snakemake.input.repeats)]
    systematics_sheet(pulsars, repeats).write(snakemake.output.ecsv, snakemake.output.tex)
