from pathlib import Path

from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.record import write_folding
from twinbeam.jobs import logged, warn
from twinbeam.jobs.photons import fold_selected

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    record = fold_selected(
        Path(given.photons),
        Path(snakemake.output.photons),
        list(map(Path, given.ephemeris)),
        list(map(Path, given.spacecraft)),
        Access(**snakemake.config["access"]),
        params.method,
        params.par_overrides,
        **snakemake.config["references"],
    )
    write_folding(record, Path(snakemake.output.record))
    print(record)
    warn(record.substitutions + record.warnings, snakemake.wildcards.pulsar)
