from pathlib import Path

from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.fit.fit_file import read_fit
from twinbeam.jobs import logged
from twinbeam.report.figures.dominance import dominance_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    fit, table = read_fit(Path(snakemake.input.fit)), snakemake.input.polarisation
    polarisation = read_polarisation(Path(table)) if table else None
    figure = dominance_figure(fit, snakemake.params.title, polarisation, snakemake.params.off_pulse)
    save(figure, map(Path, snakemake.output))
