from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.solutions.reading import read_solution
from twinbeam.jobs import logged
from twinbeam.report.figures.overview import overview_figure
from twinbeam.report.figures.style import save
from twinbeam.report.figures.viewing_angle import viewing_angle_figure
from twinbeam.report.figures.wind import beside_wind, wind_figure
from twinbeam.report.pages.explorer import explorer_page
from twinbeam.report.pages.menu import menu

with logged(snakemake.log[0]):
    out, params = snakemake.output, snakemake.params
    pulsar = read_solution(params.pulsars[0])
    explorer = Path(out.explorer)
    results = AnalysisPaths(explorer.parent.parent)
    links = menu(results, explorer, params.solutions, [(pulsar.name, pulsar.label)])
    write_text(explorer, explorer_page(pulsar, links))
    save(overview_figure(pulsar), map(Path, out.overview))
    save(viewing_angle_figure(pulsar), map(Path, out.viewing_angle))
    beside = beside_wind(pulsar, **params.known)
    wind = wind_figure(pulsar.title, pulsar.simulated, pulsar.pulses.lead, beside)
    save(wind, map(Path, out.wind))
