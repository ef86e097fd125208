from pathlib import Path

from twinbeam.data.fetch import Access
from twinbeam.data.folding import write_folding
from twinbeam.jobs import logged, warn
from twinbeam.jobs.photons import keep_phases

with logged(snakemake.log[0]):
    given, params = snakemake.input, snakemake.params
    photons, out = Path(given.photons), Path(snakemake.output.photons)
    if given.ephemeris:
        from twinbeam.data.timing.fold import Options, fold_file
        from twinbeam.data.timing.reader import read_ephemeris
        from twinbeam.data.timing.references import Sources

        access = Access(**snakemake.config["access"]).with_environment()
        sources = Sources(access, **snakemake.config["references"])
        options = Options(sources, list(map(Path, given.spacecraft)), params.method)
        ephemeris = read_ephemeris(Path(given.ephemeris), params.par_overrides)
        record = fold_file(photons, ephemeris, out, options)
    else:
        record = keep_phases(photons, out)
    write_folding(record, Path(snakemake.output.record))
    print(record)
    warn(record.substitutions + record.warnings, snakemake.wildcards.pulsar)
