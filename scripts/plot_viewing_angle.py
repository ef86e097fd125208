from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.intervals.record import read_intervals
from twinbeam.inference.paper.tables import published
from twinbeam.jobs import logged
from twinbeam.report.figures.style import save
from twinbeam.report.figures.viewing_angle import viewing_angle_figure

with logged(snakemake.log[0]):
    fits = [read_fit(Path(path)) for path in snakemake.input.fits]
    paper = published(snakemake.params.published) if snakemake.params.published else None
    intervals = [read_intervals(Path(path)) for path in snakemake.input.intervals]
    figure = viewing_angle_figure(fits, intervals, snakemake.params.title, paper)
    save(figure, map(Path, snakemake.output))
