from pathlib import Path

from twinbeam.inference.solutions.reading import read_solution
from twinbeam.inference.systematics.variants import Repeat
from twinbeam.jobs import logged
from twinbeam.records import read_record
from twinbeam.report.tables.systematics import systematics_sheet

with logged(snakemake.log[0]):
    pulsars = list(map(read_solution, snakemake.params.pulsars))
    repeats = [
        (p.parents[1].name, read_record(Repeat, p)) for p in map(Path, snakemake.input.repeats)
    ]
    systematics_sheet(pulsars, repeats).write(snakemake.output.ecsv, snakemake.output.tex)
