from pathlib import Path

from twinbeam.inference.posterior.record import Posterior
from twinbeam.jobs import logged
from twinbeam.report.figures.corner import corner_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    found = Posterior.read(*map(Path, snakemake.input.posterior))
    save(corner_figure(found, snakemake.params.title), map(Path, snakemake.output))
