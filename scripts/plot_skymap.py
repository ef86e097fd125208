from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.jobs import logged
from twinbeam.report.figures.skymap import skymap_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    figure = skymap_figure(read_fit(Path(snakemake.input.fit)), snakemake.params.title)
    save(figure, map(Path, snakemake.output))
