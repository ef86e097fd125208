"""All that the catalogue does for one pulsar. It is one job, since a job takes seconds to start."""

from collections.abc import Sequence
from pathlib import Path

from twinbeam.config.fit import FitSettings
from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.phaseogram_files import write_phaseogram
from twinbeam.fit.forms import fit_form
from twinbeam.inference.assess import assess, write_assessment
from twinbeam.inference.paths import PulsarPaths
from twinbeam.jobs.choices import chosen_bands, record_choices, write_choices
from twinbeam.jobs.sources import from_binned
from twinbeam.model.parameters import Model
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.style import save


def survey_pulsar(
    own: PulsarPaths,
    pulsar: Pulsar,
    settings: FitSettings,
    models: Sequence[Model],
    lightcurve: Path | None,
    catalogue: Path | None,
    threads: int = 1,
) -> None:
    chosen = chosen_bands(pulsar, lightcurve)
    bands = [from_binned(band, Path(band.file or lightcurve or "")) for band in chosen]
    choices = record_choices(pulsar, chosen, bands, lightcurve, catalogue)
    for data in bands:
        write_phaseogram(data, own.phaseogram(data.name))
    for model in models if choices.h_test >= FAINT_BELOW else ():
        fit = fit_form(bands, model, settings.form, threads=threads, **settings.search())
        found = assess(bands, fit, threads=threads)
        write_assessment(found, *own.assessment(model))
        title = pulsar.title or own.folder.name
        figure = profile_figure(found.fit, bands, title, pulsar.off_pulse, found.intervals)
        save(figure, [own.figure(f"profile_{model}", "png")])
        print(found.fit)
    # Written last, it tells a finished folder from one whose job was killed.
    write_choices(choices, own.choices)
