from pathlib import Path

from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.report.pages.manuscript import write_manuscript

with logged(snakemake.log[0]):
    results = AnalysisPaths(Path(snakemake.output[0]).parent)
    write_manuscript(results, list(map(read_solution, snakemake.params.pulsars)))
