from pathlib import Path

from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.jobs import logged
from twinbeam.records import read_record
from twinbeam.report.figures.selfcheck import selfcheck_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    check = read_record(SelfCheck, Path(snakemake.input.record))
    save(selfcheck_figure(check, snakemake.params.title), map(Path, snakemake.output))
