from pathlib import Path

from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.report.figures.of_a_fit import fit_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    given, params, paths = snakemake.input, snakemake.params, list(map(Path, snakemake.output))
    pulsar = read_solution(params.pulsars[0], draws=True)
    curve = Path(given.polarisation) if given.polarisation else None
    if curve and curve.is_dir():
        curve = next(curve.glob("[!.]*"), None)
    polarisation = read_polarisation(curve, params.label) if curve else None
    for pdf, png in zip(paths[::2], paths[1::2], strict=True):
        kind = pdf.stem.partition("_")[0]
        save(fit_figure(kind, pulsar, params.off_pulse, polarisation), [pdf, png])
