from pathlib import Path

from twinbeam.fit.fit_file import write_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.comparison.shapes import compare, write_comparison
from twinbeam.inference.paper.reproduce import reproduce
from twinbeam.jobs import logged
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    bands, out = read_bands([Path(path) for path in snakemake.input]), snakemake.output
    fits, record = reproduce(bands, snakemake.params.published)
    for fit, path in zip(fits.values(), out.fits, strict=True):
        write_fit(fit, Path(path))
        print(fit)
    if out.comparison:
        write_comparison(compare(bands, *fits.values()), Path(out.comparison))
    write_record(record, Path(out.record))
