from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.fit.forms import fit_form
from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess, read_assessment, write_assessment
from twinbeam.inference.rivals import read_rivals, with_lowest
from twinbeam.jobs import logged, optional_path

with logged(snakemake.log[0]):
    given, options = snakemake.input, {"threads": snakemake.threads, "progress": True}
    bands = read_bands([Path(path) for path in given.bands])
    if given.get("search"):
        rivals = read_rivals(list(map(Path, given.constrained)), optional_path(given.papers))
        found = with_lowest(bands, read_assessment(*map(Path, given.search)), rivals, **options)
    else:
        settings = FitSettings.model_validate(snakemake.params.settings)
        model = snakemake.wildcards.model
        fit = fit_form(bands, model, settings.form, **options, **settings.search())
        found = assess(bands, fit, **options)
    write_assessment(found, *map(Path, snakemake.output))
    print(found.fit)
