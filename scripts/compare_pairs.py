from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.report.tables.physical import pairs_sheet

with logged(snakemake.log[0]):
    specs = snakemake.params.pulsars
    others = {
        (spec.pulsar.folder.name, model): Posterior.read(**spec.pulsar.other_pairs.posterior(model))
        for spec in specs
        for model in spec.models
    }
    pairs_sheet(list(map(read_solution, specs)), others).write(*snakemake.output)
