from pathlib import Path

from twinbeam.data.remote.fetch import Access, fetch_copy
from twinbeam.errors import InputError
from twinbeam.jobs import logged, warn

with logged(snakemake.log[0]):
    folder, cached = Path(snakemake.output[0]), Path("resources", snakemake.params.cached)
    url, sha256 = snakemake.config["downloads"][snakemake.params.cached]
    access = Access(**snakemake.config["access"]).with_environment()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        fetch_copy(url, cached, sha256, access, folder, attempts=2)
    except InputError as error:
        cause = f"the figures lack the polarisation angle, since {cached.name} {error.args[1]}"
        remedy = f"To draw it, put that file in {cached.parent} and remove {folder}"
        warn([f"{cause}. {remedy}"], snakemake.wildcards.pulsar)
