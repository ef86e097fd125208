from pathlib import Path

from twinbeam.fit.joint import read_bands
from twinbeam.inference.assess import assess, write_assessment
from twinbeam.jobs import logged, optional_path
from twinbeam.jobs.free import best_of_searches, search_as_set

with logged(snakemake.log[0]):
    given, threads = snakemake.input, snakemake.threads
    bands = read_bands([Path(path) for path in given.bands])
    if given.search:
        constrained = list(map(Path, given.constrained))
        fit = best_of_searches(bands, Path(given.search), constrained, optional_path(given.papers))
    else:
        fit = search_as_set(bands, snakemake.wildcards.model, snakemake.params.settings, threads)
    found = assess(bands, fit, threads=threads, progress=True)
    write_assessment(found, *map(Path, snakemake.output))
    print(found.fit)
