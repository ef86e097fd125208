from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.paper.tables import published
from twinbeam.jobs import logged
from twinbeam.report.figures.style import save
from twinbeam.report.figures.tracks import tracks_figure

with logged(snakemake.log[0]):
    fit, params = read_fit(Path(snakemake.input.fit)), snakemake.params
    figure = tracks_figure(fit, params.title, params.published and published(params.published))
    save(figure, map(Path, snakemake.output))
