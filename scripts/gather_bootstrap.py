from pathlib import Path

from twinbeam.fit.fit_file import read_fit
from twinbeam.inference.comparison.bootstrap import Replica, gather
from twinbeam.jobs import logged
from twinbeam.records import read_record, write_record

with logged(snakemake.log[0]):
    plsec, mlp = read_fit(Path(snakemake.input.plsec)), read_fit(Path(snakemake.input.mlp))
    replicas = (read_record(Replica, Path(path)) for path in snakemake.input.replicas)
    write_record(gather(plsec, mlp, replicas), Path(snakemake.output[0]))
