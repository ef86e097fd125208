from pathlib import Path

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.intervals.record import read_intervals
from twinbeam.inference.paper.tables import published
from twinbeam.inference.posterior.draws import Draws
from twinbeam.jobs import logged
from twinbeam.report.figures.of_a_fit import FitFigures
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    given, params, paths = snakemake.input, snakemake.params, list(map(Path, snakemake.output))
    bands = [read_phaseogram(Path(path)) for path in given.bands]
    paper = published(params.published) if params.published else None
    polarisation = read_polarisation(Path(given.polarisation)) if given.polarisation else None
    for k, fit in enumerate(read_fit(Path(path)) for path in given.fits):
        intervals = read_intervals(Path(given.intervals[k])) if given.intervals else None
        draws = Draws.read(Path(given.draws[k])) if given.draws else None
        figures = FitFigures(
            params.title, fit, bands, intervals, draws, paper, params.off_pulse, polarisation
        )
        for pdf, png in zip(paths[::2], paths[1::2], strict=True):
            kind, _, model = pdf.stem.partition("_")
            if model == fit.model:
                save(figures.draw(kind), [pdf, png])
