from pathlib import Path

from twinbeam.jobs import logged, warn
from twinbeam.jobs.selfcheck import check_photons
from twinbeam.records import write_record

with logged(snakemake.log[0]):
    photons, folder = Path(snakemake.input.photons), Path(snakemake.input.lightcurve)
    check = check_photons(photons, folder, snakemake.params.psr, snakemake.params.same_zero)
    write_record(check, Path(snakemake.output[0]))
    print(check.verdict)
    warnings = [check.verdict, *check.warnings] if check.left_out else check.warnings
    warn(warnings, snakemake.wildcards.pulsar)
