from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.intervals.record import read_intervals
from twinbeam.jobs import logged
from twinbeam.report.figures.families import families_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    fit = read_fit(Path(snakemake.input.fit))
    intervals = read_intervals(Path(snakemake.input.intervals))
    save(families_figure(fit, intervals, snakemake.params.title), map(Path, snakemake.output))
