from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.extensions.nested_fits import null_gain
from twinbeam.inference.extensions.nested_test import Gain
from twinbeam.jobs import logged
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    given, number = snakemake.input, int(snakemake.wildcards.number)
    bands = read_bands([Path(path) for path in given.bands])
    smaller, larger = read_fit(Path(given.smaller)), read_fit(Path(given.larger))
    value = null_gain(bands, smaller, larger.form, number, snakemake.threads)
    write_record(Gain(value), Path(snakemake.output[0]), simulated=True)
