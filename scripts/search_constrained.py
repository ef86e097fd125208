from pathlib import Path

from twinbeam.config import constraints
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.constraints.record import Constraint
from twinbeam.inference.constraints.search import constrain
from twinbeam.jobs import logged
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    free = read_fit(Path(snakemake.input.fit))
    given = constraints.Constraint.model_validate(snakemake.params.constraint)
    names = [data.name for data in bands]
    constraint = Constraint.from_dict(given.spelt_out(snakemake.wildcards.name, names))
    result = constrain(bands, free, constraint, snakemake.threads)
    write_record(result, Path(snakemake.output[0]))
