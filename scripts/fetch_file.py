from pathlib import Path

from twinbeam.data.remote.fetch import Access, fetch
from twinbeam.jobs import logged, warn

with logged(snakemake.log[0]):
    url, sha256 = snakemake.config["downloads"]["/".join(snakemake.wildcards)]
    access = Access(**snakemake.config["access"]).with_environment()
    warn(fetch(url, Path(snakemake.output[0]), sha256, access))
