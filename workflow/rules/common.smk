# The checked config, and the functions through which rules read it. Each function gives a job
# only the settings that shape its own output, so that a change reruns no more than it must.

import json
import os
import shlex
import sys
import time
from pathlib import Path

from snakemake.utils import update_config

from twinbeam.config.reader import check_config, read_config
from twinbeam.data.catalogue.files import TABLE_FILE
from twinbeam.errors import InputError
from twinbeam.jobs import PACKAGE, PACKAGE_FOLDER
from twinbeam.model.parameters import MODELS
from twinbeam.config.shape_file import LISTED


def load_settings():
    """`twinbeam run`'s file, or else those of --configfile, or else the example; then --config.

    There is no `configfile:` directive, whose pulsars would leak into a user's analysis.
    """
    chosen = os.environ.get("TWINBEAM_CONFIG")
    paths = [*([chosen] if chosen else []), *workflow.overwrite_configfiles]
    paths = [Path(path) for path in paths or [Path(workflow.basedir, "config", "example.yaml")]]
    content = {}
    try:
        for path in paths:
            update_config(content, read_config(path))
        update_config(content, config)
        return check_config(content, paths[0])
    except InputError as error:
        sys.exit(f"error: {error}")


STARTED = time.time()
SETTINGS = load_settings()
RESULTS = f"results/{SETTINGS.analysis}"
LOGS = f"logs/{SETTINGS.analysis}"
# How files are reached is no parameter of any job, so the scripts find it in the config.
config["downloads"] = SETTINGS.downloads()
config["access"] = SETTINGS.model_dump(include={"mirror", "offline"})
config["references"] = SETTINGS.model_dump(include={"kernel_urls", "clock_url"})
os.environ[LISTED] = json.dumps({name: str(file) for name, file in SETTINGS.shapes.items()})
os.environ[PACKAGE] = str(PACKAGE_FOLDER)
CATALOGUE_TABLE = f"resources/3pc/{TABLE_FILE}"
# As an input of every figure, it makes a change of style redraw them all and refit nothing.
STYLE = str(PACKAGE_FOLDER / "report/figures/style.py")
FOLDED = [name for name, pulsar in SETTINGS.pulsars.items() if pulsar.uses_photons]

# A job's threads are its own. Each would otherwise start as many again for BLAS.
POOLS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
shell.prefix(f"set -euo pipefail; export {' '.join(f'{pool}_THREADS=1' for pool in POOLS)}; ")
# Snakemake hands the interpreter's path to a shell without quotes.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ.update(PATH=os.pathsep.join([folder, *os.get_exec_path()]))


wildcard_constraints:
    pulsar="[^/]+",
    band="[^/]+",
    folder="3pc|[0-9a-f]{8}",
    name="[^/]+",
    model="|".join([*MODELS, *SETTINGS.shapes]),
    number="[0-9]+",
    solution="|published/",


def growing(amount):
    """Memory or time that doubles with each retry. docs/cluster.md has the measurements."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def phaseograms(wildcards):
    if not (names := band_order(wildcards)):
        choices = checkpoints.choose_bands.get(pulsar=wildcards.pulsar).output[0]
        names = [band["name"] for band in json.loads(Path(choices).read_bytes())["bands"]]
    return [f"{RESULTS}/{wildcards.pulsar}/phaseogram_{name}.ecsv" for name in names]


def band_order(wildcards):
    # Snakemake compares inputs as sets, and so would not notice that bands changed places.
    return [band.name for band in SETTINGS.pulsars[wildcards.pulsar].bands]


def fit_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).model_dump(mode="json", exclude_defaults=True)


def search_settings(wildcards):
    return SETTINGS.fit_settings(wildcards.pulsar).search()


def shape_file(wildcards):
    file = SETTINGS.shapes.get(wildcards.model)
    return str(file) if file else []


def paper_pulsar(wildcards):
    return SETTINGS.pulsars[wildcards.pulsar].paper_pulsar


def solution_intervals(wildcards):
    """The published solution holds its geometry, and has none."""
    free = f"{RESULTS}/{wildcards.pulsar}/intervals_{wildcards.model}.json"
    return [] if wildcards.solution else free


def polarisation_file(wildcards):
    file = SETTINGS.pulsars[wildcards.pulsar].polarisation
    return str(file) if file else []


def constraint_settings(wildcards):
    constraint = SETTINGS.pulsars[wildcards.pulsar].constraints[wildcards.name]
    return constraint.model_dump(exclude_defaults=True)


def replica_files(wildcards):
    folder, numbers = f"{RESULTS}/{wildcards.pulsar}/bootstrap", range(SETTINGS.bootstrap.replicas)
    return [f"{folder}/{model}_{number}.json" for model in MODELS for number in numbers]


def folded_photons(wildcards):
    return f"{RESULTS}/{wildcards.pulsar}/photons.fits" if wildcards.pulsar in FOLDED else []


def repeat_files():
    return [
        f"{RESULTS}/{name}/systematics/{variant}_{model}.json"
        for name, pulsar in SETTINGS.pulsars.items()
        for model in SETTINGS.models
        for variant in pulsar.variants
    ]


def photon_records(names):
    kinds = {"folding": FOLDED, "selection": FOLDED, "selfcheck": CHECKED}
    return [
        f"{RESULTS}/{name}/{kind}.json" for name in names for kind in kinds if name in kinds[kind]
    ]


def title(pulsar):
    return SETTINGS.pulsars[pulsar].title or pulsar


def print_summary():
    """Of the solutions that this run made. Returns whether the free one is among them."""
    for summary in (Path(RESULTS, "published/summary.txt"), Path(RESULTS, "summary.txt")):
        if fresh := summary.is_file() and summary.stat().st_mtime > STARTED:
            print(f"\n{summary.read_text(encoding='utf-8')}", flush=True)
    return fresh


def lift_default_rate_limit():
    """Under a rate limit, each finished job leaves a timer that wakes the scheduler every second.

    In a long run they come to take a whole core. We never reach the default, and no option lifts it.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def require_plain_names():
    """The Slurm executor pastes names and paths into a shell's double quotes."""
    if workflow.non_local_exec:
        jobs = workflow.dag.needrun_jobs()
        for path in [os.getcwd(), *(path for job in jobs for path in (*job.input, *job.output))]:
            if signs := " ".join(sorted(set(path) & set("$`'\"\\"))):
                sys.exit(f"error: {path}: a cluster's shell would act on {signs}. Rename it.")
