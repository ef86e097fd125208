"""All that the catalogue does for one pulsar. It is one job, since a job takes seconds to start."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from twinbeam.config.fit import FitSettings
from twinbeam.config.priors import with_priors
from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.phaseogram_files import write_phaseogram
from twinbeam.fit.forms import fit_form
from twinbeam.inference.assess import assess
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paths import CONTENTS, PulsarPaths, SolutionName
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.jobs.choices import chosen_bands, record_choices, write_choices
from twinbeam.jobs.radio import radio_of
from twinbeam.jobs.sources import from_binned
from twinbeam.model.parameters import Model
from twinbeam.records import write_record
from twinbeam.report.figures.panels import FitView, add_title
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.style import save


def survey_pulsar(
    own: PulsarPaths,
    pulsar: Pulsar,
    settings: FitSettings | None,
    physical: Mapping[str, Any] | None,
    models: Sequence[Model],
    lightcurve: Path | None,
    catalogue: Path | None,
    threads: int = 1,
) -> None:
    """A solution without settings is not made."""
    chosen = chosen_bands(pulsar, lightcurve)
    bands = [from_binned(b, b.file.on_disk if b.file else Path(lightcurve or "")) for b in chosen]
    choices = record_choices(pulsar, chosen, bands, lightcurve, catalogue)
    for data in bands:
        write_phaseogram(data, own.phaseogram(data.name))
    write_record(measure_pulses(bands, radio_of(pulsar, bands, lightcurve)), own.pulses)
    title = pulsar.title or own.folder.name

    def store(found: Estimate, solution: SolutionName) -> None:
        fit, paths = found.fit, own.solution(solution)
        found.write(**paths.parts(fit.model, CONTENTS[solution].parts))
        figure = profile_figure(FitView(fit, title, found.intervals, bands, pulsar.off_pulse))
        add_title(figure, found.marked(title))
        save(figure, [paths.figure(f"profile_{fit.model}", "png")])
        print(fit)

    if choices.h_test < FAINT_BELOW:
        models = []
    for model in models:
        if physical:
            store(fit_physical(bands, model, **with_priors(physical)), "physical")
        if settings:
            fit = fit_form(bands, model, settings.form, threads=threads, **settings.search())
            store(assess(bands, fit, threads=threads), "free")
    # Written last, it tells a finished folder from one whose job was killed.
    write_choices(choices, own.choices)
