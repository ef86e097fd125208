from pathlib import Path

from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.data.timing.references import Sources
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    access = Access(**snakemake.config["access"]).with_environment()
    ephemeris = read_ephemeris(list(map(Path, snakemake.input)), snakemake.params.par_overrides)
    ephemeris.fetch_references(Sources(access, **snakemake.config["references"]))
