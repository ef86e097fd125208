from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.paths import ReportPaths
from twinbeam.inference.results import read_reproduced
from twinbeam.jobs import logged
from twinbeam.report.figures.schematic import schematic_figure
from twinbeam.report.figures.style import save
from twinbeam.report.pages.published import published_page, published_summary
from twinbeam.report.pages.scorecard import scorecard_content, scorecard_markdown
from twinbeam.report.photon_notes import PhotonNotes, photon_lines
from twinbeam.report.tables.published import published_sheets

with logged(snakemake.log[0]):
    out = snakemake.output
    folder = Path(out.page).parent
    pulsars = read_reproduced(folder.parent, snakemake.params.pulsars)
    sheets = published_sheets(pulsars)
    for name, sheet in sheets.items():
        sheet.write(*(ReportPaths(folder).table(name, end) for end in ("ecsv", "tex")))
    save(schematic_figure(pulsars[0].fit, pulsars[0].title), map(Path, out.schematic))
    write_text(
        Path(out.scorecard), scorecard_markdown(card := scorecard_content(reproduced=pulsars))
    )
    notes = PhotonNotes.read(snakemake.input.photons)
    lines = photon_lines(notes, {p.name: p.title for p in pulsars})
    write_text(Path(out.summary), published_summary(pulsars, lines))
    data = {name: sheet.data() for name, sheet in sheets.items()}
    write_text(Path(out.page), published_page(folder.parent.name, pulsars, data, card, lines))
