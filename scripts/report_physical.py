from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.paper.probable_claims import chances, write_chances
from twinbeam.inference.paths import ReportPaths
from twinbeam.inference.physical_results import read_physical
from twinbeam.jobs import logged
from twinbeam.report.figures.outside_angles import outside_angles_figure
from twinbeam.report.figures.style import save
from twinbeam.report.pages.physical import physical_page, physical_summary
from twinbeam.report.pages.scorecard import scorecard_content, scorecard_markdown
from twinbeam.report.photon_notes import PhotonNotes, photon_lines
from twinbeam.report.tables.macros import physical_macros
from twinbeam.report.tables.physical import PHYSICAL_SHEETS

with logged(snakemake.log[0]):
    own = ReportPaths(Path(snakemake.output.page).parent)
    pulsars = read_physical(own.folder.parent, snakemake.params.pulsars)
    sheets = {name: make(pulsars) for name, make in PHYSICAL_SHEETS.items()}
    if not sheets["comparison"].rows:
        del sheets["comparison"]
    for name, sheet in sheets.items():
        sheet.write(own.table(name, "ecsv"), own.table(name, "tex"))
    write_text(own.macros, physical_macros(pulsars))
    save(outside_angles_figure((p.psr, p.best) for p in pulsars), own.figures("outside_angles"))
    write_chances(probable := {pulsar.name: chances(pulsar) for pulsar in pulsars}, own.chances)
    card = scorecard_content(physical=pulsars, chances=probable)
    write_text(own.scorecard, scorecard_markdown(card))
    notes = PhotonNotes.read(snakemake.input.photons)
    lines = photon_lines(notes, {p.name: p.title for p in pulsars})
    summary = "\n".join([*lines, *[""] * bool(lines), physical_summary(pulsars)])
    write_text(own.summary, summary)
    write_text(own.index, physical_page(own.folder.parent.name, pulsars, sheets, card, lines))
