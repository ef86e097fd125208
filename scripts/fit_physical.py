from pathlib import Path

from twinbeam.fit.joint import read_bands
from twinbeam.jobs import logged
from twinbeam.jobs.physical import fit_as_set

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    found = fit_as_set(bands, snakemake.wildcards.model, snakemake.params.settings)
    found.write(*map(Path, snakemake.output))
    print(found.fit)
