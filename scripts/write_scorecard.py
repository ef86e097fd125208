from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.pages.scorecard import scorecard_markdown

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    write_text(Path(snakemake.output[0]), scorecard_markdown(pulsars))
