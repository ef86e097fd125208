from pathlib import Path

from twinbeam.jobs import logged
from twinbeam.report.figures.shapes import shapes_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    save(shapes_figure(), map(Path, snakemake.output))
