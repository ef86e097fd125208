from pathlib import Path

from twinbeam.inference.comparison.shapes import write_comparison
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    out = Path(snakemake.output[0])
    [pulsar] = read_results(out.parents[1], snakemake.params.pulsar)
    assert pulsar.comparison
    write_comparison(pulsar.comparison, out)
