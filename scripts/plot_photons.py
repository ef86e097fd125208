from pathlib import Path

from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.data.photons.binning import photon_table
from twinbeam.jobs import logged
from twinbeam.report.figures.phase_energy import phase_energy_figure
from twinbeam.report.figures.style import save

with logged(snakemake.log[0]):
    bands = (read_phaseogram(Path(path)) for path in snakemake.input.bands)
    offset = next(data.meta["phase_offset"] for data in bands if "photons" in data.meta)
    photons = photon_table(Path(snakemake.input.photons), offset)
    save(phase_energy_figure(snakemake.params.title, photons), map(Path, snakemake.output))
