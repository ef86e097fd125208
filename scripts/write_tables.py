from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.photon_notes import PhotonNotes, photon_lines
from twinbeam.report.summary import summary
from twinbeam.report.tables.free import free_sheets
from twinbeam.report.tables.macros import macros

with logged(snakemake.log[0]):
    own = AnalysisPaths(Path(snakemake.output.summary).parent)
    pulsars = read_results(own.folder, snakemake.params.pulsars)
    for name, sheet in free_sheets(pulsars).items():
        sheet.write(own.table(name, "ecsv"), own.table(name, "tex"))
    write_text(own.macros, macros(pulsars))
    notes = PhotonNotes.read(snakemake.input.photons)
    lines = photon_lines(notes, {p.name: p.title for p in pulsars})
    write_text(own.summary, summary(pulsars, lines))
