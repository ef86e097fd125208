from twinbeam.jobs import logged
from twinbeam.report.pages.manuscript import write_manuscript
from twinbeam.report.solutions.reading import read_report

with logged(snakemake.log[0]):
    report = read_report(snakemake.params.pulsars, snakemake.input.photons, draws=False)
    write_manuscript(report.results, report.pulsars, report.photons)
