from pathlib import Path

from astropy.table import Table

from twinbeam.files import write_json, write_text
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.pages.index import index_page
from twinbeam.report.pages.provenance import provenance
from twinbeam.report.photon_notes import PhotonNotes

with logged(snakemake.log[0]):
    pulsars = read_results(Path(snakemake.output[0]).parent, snakemake.params.pulsars)
    page, params = Path(snakemake.output.page), snakemake.params
    record = provenance(AnalysisPaths(page.parent), pulsars, params.config)
    write_json(Path(snakemake.output.provenance), record)
    photons = PhotonNotes.read(snakemake.input.photons)
    near = snakemake.input.neighbours
    neighbours = Table.read(near, format="ascii.ecsv", encoding="utf-8") if near else None
    text = index_page(page.parent.name, pulsars, photons, record, params.has_pdf, neighbours)
    write_text(page, text)
