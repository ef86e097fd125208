from pathlib import Path

from twinbeam.jobs import logged
from twinbeam.jobs.spectra import fit_spectra

with logged(snakemake.log[0]):
    fit_spectra(Path(snakemake.input[0]), Path(snakemake.output[0]))
