from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.joint import read_bands
from twinbeam.inference.paper.geometry_search import search_published_geometry
from twinbeam.inference.paper.geometry_search_record import write_solution
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    solution = search_published_geometry(
        read_bands([Path(path) for path in snakemake.input.bands]),
        snakemake.params.published,
        read_fit(Path(snakemake.input.fit)),
        snakemake.threads,
    )
    write_solution(solution, Path(snakemake.output[0]))
