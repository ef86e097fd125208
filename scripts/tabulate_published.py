from pathlib import Path

from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.tables.against_paper import deviances_sheet, geometries_sheet

with logged(snakemake.log[0]):
    out = snakemake.output
    pulsars = read_results(Path(out[0]).parent, snakemake.params.pulsars)
    geometries_sheet(pulsars).write(out.values_ecsv, out.values_tex)
    deviances_sheet(pulsars).write(out.deviances_ecsv, out.deviances_tex)
