from pathlib import Path

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.inference.constraints.record import ConstrainedFit, read_any_fit
from twinbeam.inference.intervals.record import Intervals
from twinbeam.jobs import logged
from twinbeam.records import read_record
from twinbeam.report.figures.counts import counts_figure
from twinbeam.report.figures.panels import FitView
from twinbeam.report.figures.profile import profile_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    bands = [read_phaseogram(Path(path)) for path in given.bands]
    intervals = read_record(Intervals, Path(given.intervals)) if given.intervals else None
    if given.get("free") and not read_record(ConstrainedFit, Path(given.fit)).best:
        figure = counts_figure(bands, f"{params.title}: no fit was found within the constraint.")
    else:
        fit = read_any_fit(Path(given.fit))
        figure = profile_figure(FitView(fit, params.title, intervals, bands, params.off_pulse))
    save(figure, map(Path, snakemake.output))
