from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.config.pulsar import Pulsar
from twinbeam.inference.paths import PulsarPaths
from twinbeam.jobs import logged, optional_path
from twinbeam.jobs.catalogue import survey_pulsar

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    survey_pulsar(
        PulsarPaths(Path(snakemake.output[0])),
        Pulsar.model_validate(params.pulsar),
        None if params.settings is None else FitSettings.model_validate(params.settings),
        params.physical,
        params.models,
        optional_path(given.lightcurve),
        optional_path(given.catalogue),
        snakemake.threads,
    )
