from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.fit.fit_file import read_fit, write_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess
from twinbeam.inference.extensions.nested_fits import fit_nested, gain, nested_forms
from twinbeam.inference.extensions.nested_test import Gain
from twinbeam.jobs import logged
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    bands, out = read_bands([Path(path) for path in snakemake.input.bands]), snakemake.output
    settings = FitSettings.model_validate(snakemake.params.settings)
    inner, outer = nested_forms(snakemake.wildcards.name, settings.form)
    options = {"threads": snakemake.threads, "progress": True}
    deep = read_fit(Path(snakemake.input.fit))
    if deep.form != inner:
        deep = fit_form(bands, deep.model, inner, effort=deep.effort, seed=deep.seed, **options)
    smaller, larger = fit_nested(bands, deep, outer, **options, **settings.search())
    # The replicas get no profile, so the gain is that before it.
    write_record(
        Gain(gain(smaller, larger), deep.scatter), Path(out.gain), simulated=larger.simulated
    )
    found = assess(bands, larger, **options)
    found.write(Path(out.fit), Path(out.intervals), goodness=Path(out.goodness))
    write_fit(smaller, Path(out.smaller))
    print(found.fit)
