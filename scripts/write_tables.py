from twinbeam.jobs import logged
from twinbeam.report.solutions.reading import read_report

with logged(snakemake.log[0]):
    read_report(snakemake.params.pulsars, snakemake.input.photons, draws=True).write_tables()
