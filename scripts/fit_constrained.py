from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.constraints.record import ConstrainedFit
from twinbeam.jobs import logged, warn
from twinbeam.records import read_record, write_record

with logged(snakemake.log[0]):
    free = read_fit(Path(snakemake.input.fit))
    result = read_record(ConstrainedFit, Path(snakemake.input.search)).against(free)
    if result.best is None:
        words = f"no {free.model} fit was found within the constraint {result.constraint.name!r}"
        warn([words], snakemake.wildcards.pulsar)
    write_record(result, Path(snakemake.output[0]))
