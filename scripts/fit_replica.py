from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.replicas import fit_replica
from twinbeam.jobs import logged
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    truth, number = read_fit(Path(snakemake.input.fit)), int(snakemake.wildcards.number)
    form = FitSettings.model_validate(snakemake.params.settings).form
    replica = fit_replica(bands, truth, number, snakemake.params.effort, snakemake.threads, form)
    write_record(replica, Path(snakemake.output[0]))
