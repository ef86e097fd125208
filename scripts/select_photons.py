from pathlib import Path

from twinbeam.config.photons import PhotonChoice
from twinbeam.data.photons.selection import write_selection
from twinbeam.jobs import logged, warn
from twinbeam.jobs.photons import select_photons

with logged(snakemake.log[0]):
    selection = select_photons(
        [Path(path) for path in snakemake.input.files],
        PhotonChoice.model_validate(snakemake.params.choice),
        [Path(path) for path in snakemake.input.ephemeris],
        snakemake.params.par_overrides,
        snakemake.params.automatic_bands,
    )
    write_selection(selection, Path(snakemake.output.photons), Path(snakemake.output.record))
    warn(selection.warnings, snakemake.wildcards.pulsar)
