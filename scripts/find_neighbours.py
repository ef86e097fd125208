from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.jobs.fields import locate
from twinbeam.report.tables.neighbours import neighbours_table

with logged(snakemake.log[0]):
    out, params = Path(snakemake.output[0]), snakemake.params
    pulsars = list(map(read_solution, params.pulsars))
    fields = (locate(out.parent, pulsar, params.places[pulsar.name]) for pulsar in pulsars)
    write_ecsv(neighbours_table([field for field in fields if field]), out)
