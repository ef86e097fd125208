from twinbeam.jobs import logged
from twinbeam.report.solutions.reading import read_report

with logged(snakemake.log[0]):
    report = read_report(snakemake.params.pulsars, snakemake.input.photons, draws=False)
    report.write_page(snakemake.params.solutions, **snakemake.params.shown)
