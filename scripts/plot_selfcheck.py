from pathlib import Path

from twinbeam.inference.selfcheck.record import read_selfcheck
from twinbeam.jobs import logged
from twinbeam.report.figures.selfcheck import selfcheck_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    check = read_selfcheck(Path(snakemake.input.record))
    save(selfcheck_figure(check, snakemake.params.title), map(Path, snakemake.output))
