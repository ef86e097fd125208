from pathlib import Path

from twinbeam.data.polarisation import read_polarisation
from twinbeam.fit.fitfile import read_fit
from twinbeam.jobs import logged
from twinbeam.report.dominance_figure import dominance_figure
from twinbeam.report.style import save

with logged(snakemake.log[0]):
    fit, table = read_fit(Path(snakemake.input.fit)), snakemake.input.polarisation
    polarisation = read_polarisation(Path(table)) if table else None
    figure = dominance_figure(fit, snakemake.params.title, polarisation, snakemake.params.off_pulse)
    save(figure, map(Path, snakemake.output))
