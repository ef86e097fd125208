from pathlib import Path

from twinbeam.fit.fitfile import read_fit
from twinbeam.inference.published import published
from twinbeam.jobs import logged
from twinbeam.report.style import save
from twinbeam.report.tracks_figure import tracks_figure

with logged(snakemake.log[0]):
    fit, params = read_fit(Path(snakemake.input.fit)), snakemake.params
    figure = tracks_figure(fit, params.title, params.published and published(params.published))
    save(figure, map(Path, snakemake.output))
