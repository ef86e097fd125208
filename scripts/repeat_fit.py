from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.systematics.refit import repeat_fit
from twinbeam.inference.systematics.variants import VARIANTS
from twinbeam.jobs import logged
from twinbeam.jobs.sources import varied
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    given, name = snakemake.input, snakemake.wildcards.name
    bands, fit = read_bands([Path(path) for path in given.bands]), read_fit(Path(given.fit))
    photons = Path(given.photons) if given.photons else None
    changed = [varied(data, VARIANTS[name], photons) for data in bands]
    repeat = repeat_fit(bands, fit, name, changed, snakemake.threads)
    write_record(repeat, Path(snakemake.output[0]))
