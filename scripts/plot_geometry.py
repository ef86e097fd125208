from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.jobs import logged
from twinbeam.report.figures.geometry import geometry_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    figure = geometry_figure(read_fit(Path(snakemake.input.fit)), snakemake.params.title)
    save(figure, map(Path, snakemake.output))
