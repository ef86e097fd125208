from pathlib import Path

from twinbeam.config.priors import with_priors
from twinbeam.fit.joint import read_bands
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    settings = with_priors(snakemake.params.settings)
    found = fit_physical(bands, snakemake.wildcards.model, progress=True, **settings)
    found.write(*map(Path, snakemake.output))
    print(found.fit)
