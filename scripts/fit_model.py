from pathlib import Path

from twinbeam.fit.fitfile import write_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess
from twinbeam.inference.goodness import write_goodness
from twinbeam.inference.intervals import write_intervals
from twinbeam.jobs import logged
from twinbeam.settings.form import FitSettings

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    settings = FitSettings.model_validate(snakemake.params.settings)
    options = {"threads": snakemake.threads, "progress": True}
    fit = fit_form(bands, snakemake.wildcards.model, settings.form, **options, **settings.search())
    fit, intervals, goodness = assess(bands, fit, **options)
    write_intervals(intervals, Path(snakemake.output.intervals))
    write_goodness(goodness, Path(snakemake.output.goodness))
    write_fit(fit, Path(snakemake.output.fit))
    print(fit)
