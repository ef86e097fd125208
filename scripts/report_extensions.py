from pathlib import Path

from twinbeam.data.text_table import write_ecsv
from twinbeam.files import write_text
from twinbeam.inference.extensions.results import read_trials
from twinbeam.jobs import logged
from twinbeam.report.figures.extensions import extensions_figure
from twinbeam.report.figures.style import save
from twinbeam.report.tables.extensions import extensions_latex, extensions_table

with logged(snakemake.log[0]):
    out, params = snakemake.output, snakemake.params
    trials = read_trials(Path(out.tex).parent, params.pulsars, params.replicas)
    table = extensions_table(trials)
    write_ecsv(table, Path(out.ecsv))
    write_text(Path(out.tex), extensions_latex(table))
    save(extensions_figure(trials), map(Path, out.figures))
