from pathlib import Path

from twinbeam.config.pulsar import Pulsar
from twinbeam.jobs import logged, optional_path
from twinbeam.jobs.choices import chosen_bands, record_choices, write_choices
from twinbeam.jobs.sources import from_files

with logged(snakemake.log[0]):
    pulsar = Pulsar.model_validate(snakemake.params.pulsar)
    source, table = list(map(Path, snakemake.input.source)), snakemake.input.catalogue
    bands = chosen_bands(pulsar, source[0])
    binned = [from_files(band, source) for band in bands]
    choices = record_choices(pulsar, bands, binned, source[0], optional_path(table))
    write_choices(choices, Path(snakemake.output[0]))
