from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.extensions.nested_fits import null_gain
from twinbeam.inference.extensions.nested_test import Gain, write_gain
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    given, number = snakemake.input, int(snakemake.wildcards.number)
    bands = read_bands([Path(path) for path in given.bands])
    smaller, larger = read_fit(Path(given.smaller)), read_fit(Path(given.larger))
    value = null_gain(bands, smaller, larger.form, number, snakemake.threads)
    write_gain(Gain(value), True, Path(snakemake.output[0]))
