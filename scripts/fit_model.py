from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.fit.forms import fit_form
from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.paths import FitPaths
from twinbeam.inference.restricted_searches import read_minima, with_lowest
from twinbeam.jobs import logged, optional_path

with logged(snakemake.log[0]):
    given, options = snakemake.input, {"threads": snakemake.threads, "progress": True}
    bands = read_bands([Path(path) for path in given.bands])
    model = snakemake.wildcards.model
    if given.get("search"):
        minima = read_minima(list(map(Path, given.constrained)), optional_path(given.papers))
        searched = Assessment.read(**FitPaths(Path(given.search[0]).parent).assessment(model))
        found = with_lowest(bands, searched, minima, **options)
    else:
        settings = FitSettings.model_validate(snakemake.params.settings)
        fit = fit_form(bands, model, settings.form, **options, **settings.search())
        found = assess(bands, fit, **options)
    found.write(**FitPaths(Path(snakemake.output[0]).parent).assessment(model))
    print(found.fit)
