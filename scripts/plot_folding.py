from pathlib import Path

from twinbeam.data.timing.record import read_folding
from twinbeam.jobs import logged
from twinbeam.report.figures.folding import folding_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    photons, record = Path(snakemake.input.photons), read_folding(Path(snakemake.input.record))
    figure = folding_figure(photons, record, snakemake.params.title)
    save(figure, map(Path, snakemake.output))
