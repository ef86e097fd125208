from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.comparison.bootstrap import gather, read_replica, write_bootstrap
from twinbeam.jobs import logged

with logged(snakemake.log[0]):
    plsec, mlp = read_fit(Path(snakemake.input.plsec)), read_fit(Path(snakemake.input.mlp))
    replicas = (read_replica(Path(path)) for path in snakemake.input.replicas)
    write_bootstrap(gather(plsec, mlp, replicas), Path(snakemake.output[0]))
