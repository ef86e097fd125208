from pathlib import Path

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.comparison.bootstrap import Bootstrap
from twinbeam.inference.comparison.shapes import compare, write_comparison
from twinbeam.jobs import logged
from twinbeam.records import read_record

with logged(snakemake.log[0]):
    given = snakemake.input
    bands = [read_phaseogram(Path(path)) for path in given.bands]
    plsec, mlp = read_fit(Path(given.plsec)), read_fit(Path(given.mlp))
    bootstrap = read_record(Bootstrap, Path(given.bootstrap)) if given.bootstrap else None
    write_comparison(compare(bands, plsec, mlp, bootstrap), Path(snakemake.output[0]))
