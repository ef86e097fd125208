from pathlib import Path

from twinbeam.jobs import logged
from twinbeam.report.pages.manuscript import compile_manuscript

with logged(snakemake.log[0]):
    compile_manuscript(Path(snakemake.input[0]), Path(snakemake.output[0]))
