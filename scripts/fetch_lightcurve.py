from pathlib import Path

from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.data.remote.fetch import Access
from twinbeam.jobs import logged
from twinbeam.jobs.selfcheck import provide_lightcurve

with logged(snakemake.log[0]):
    psr, required = snakemake.params.psr, snakemake.params.required
    url, _ = snakemake.config["downloads"][f"3pc/{lightcurve_file(psr)}"]
    access = Access(**snakemake.config["access"]).with_environment()
    provide_lightcurve(Path(snakemake.output[0]), psr, url, Path("resources/3pc"), access, required)
