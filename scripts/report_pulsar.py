from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.paper.tables import published
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.figures.overview import overview_figure
from twinbeam.report.figures.style import save
from twinbeam.report.figures.viewing_angle import viewing_angle_figure
from twinbeam.report.pages.explorer import explorer_page

with logged(snakemake.log[0]):
    out, params = snakemake.output, snakemake.params
    [pulsar] = read_results(Path(out.explorer).parents[1], params.pulsars)
    paper = published(params.published) if params.published else None
    write_text(Path(out.explorer), explorer_page(pulsar))
    save(overview_figure(pulsar, paper), map(Path, out.overview))
    fits, intervals = list(pulsar.fits.values()), list(pulsar.intervals.values())
    save(viewing_angle_figure(fits, intervals, pulsar.title, paper), map(Path, out.viewing_angle))
