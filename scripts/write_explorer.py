from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.pages.explorer import explorer_page

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parents[1], snakemake.params.pulsars)
    write_text(Path(snakemake.output[0]), explorer_page(pulsars[0]))
