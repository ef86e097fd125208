from pathlib import Path

from astropy.table import Table

from twinbeam.files import write_json, write_text
from twinbeam.inference.paper.probable_claims import read_chances
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.results import read_results
from twinbeam.jobs import logged
from twinbeam.report.findings import findings, findings_text
from twinbeam.report.pages.index import index_page
from twinbeam.report.pages.provenance import provenance
from twinbeam.report.pages.scorecard import scorecard_content, scorecard_markdown
from twinbeam.report.photon_notes import PhotonNotes

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    own = AnalysisPaths(Path(snakemake.output.page).parent)
    pulsars = read_results(own.folder, params.pulsars)
    write_json(own.provenance, record := provenance(own, pulsars, params.config))
    chances = read_chances(Path(given.chances)) if given.chances else {}
    write_text(
        own.scorecard, scorecard_markdown(card := scorecard_content(pulsars, chances=chances))
    )
    photons, near = PhotonNotes.read(given.photons), given.neighbours
    found = [findings(pulsar, photons.get(pulsar.name)) for pulsar in pulsars]
    write_text(own.findings, findings_text(found))
    neighbours = Table.read(near, format="ascii.ecsv", encoding="utf-8") if near else None
    page = index_page(
        own.folder.name, pulsars, found, card, photons, record, params.has_pdf, neighbours
    )
    write_text(own.index, page)
