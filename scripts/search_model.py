from pathlib import Path

from twinbeam.fit.fit_file import write_fit
from twinbeam.fit.joint import read_bands
from twinbeam.jobs import logged
from twinbeam.jobs.free import search_as_set

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    model, settings = snakemake.wildcards.model, snakemake.params.settings
    write_fit(search_as_set(bands, model, settings, snakemake.threads), Path(snakemake.output[0]))
