from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.photon_notes import PhotonNotes, photon_lines
from twinbeam.report.summary import summary

with logged(snakemake.log[0]):
    out = Path(snakemake.output[0])
    pulsars = read_results(out.parent, snakemake.params.pulsars)
    notes = PhotonNotes.read(snakemake.input.photons)
    write_text(out, summary(pulsars, photon_lines(notes, {p.name: p.title for p in pulsars})))
