from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.fit.forms import fit_form
from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess, write_assessment
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    bands = read_bands([Path(path) for path in snakemake.input.bands])
    settings = FitSettings.model_validate(snakemake.params.settings)
    options = {"threads": snakemake.threads, "progress": True}
    fit = fit_form(bands, snakemake.wildcards.model, settings.form, **options, **settings.search())
    found = assess(bands, fit, **options)
    write_assessment(found, *map(Path, snakemake.output))
    print(found.fit)
