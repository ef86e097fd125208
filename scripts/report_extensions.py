from pathlib import Path

from twinbeam.files import write_text
from twinbeam.inference.extension_trials import read_trials
from twinbeam.jobs import logged
from twinbeam.report.extension_findings import extension_findings
from twinbeam.report.figures.extensions import extensions_figure
from twinbeam.report.figures.style import save
from twinbeam.report.tables.extensions import extensions_sheet

with logged(snakemake.log[0]):
    out, params = snakemake.output, snakemake.params
    trials = []
    for spec, names in zip(params.pulsars, params.extensions, strict=True):
        trials += read_trials(spec, names, params.replicas)
    extensions_sheet(trials).write(out.ecsv, out.tex)
    save(extensions_figure(trials), map(Path, out.figures))
    write_text(Path(out.findings), extension_findings(trials))
