from pathlib import Path

from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.physical_results import read_physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.jobs import logged
from twinbeam.report.tables.physical import pairs_sheet

with logged(snakemake.log[0]):
    results = AnalysisPaths(Path(snakemake.output[0]).parents[1])
    pulsars = read_physical(results.folder, snakemake.params.pulsars)
    others = {
        (pulsar.name, model): Posterior.read(
            **results.pulsar(pulsar.name).other_pairs.posterior(model)
        )
        for pulsar in pulsars
        for model in pulsar.posteriors
    }
    pairs_sheet(pulsars, others).write(*snakemake.output)
