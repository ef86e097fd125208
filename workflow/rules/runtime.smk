# What the jobs run with, and what a run prints at its end. Nothing here shapes a result.

import json
import time

from twinbeam.config.shape_file import LISTED
from twinbeam.jobs import PACKAGE, events, staleness, warn

STARTED = time.time()
events.send(
    "analysis",
    folder=os.getcwd(),
    results=RESULTS.folder,
    solutions=SETTINGS.solutions_with_pages,
    catalogue=SETTINGS.catalogue,
)

# How files are reached is no parameter of any job, so the scripts find it in the config.
config["downloads"] = SETTINGS.downloads()
config["access"] = SETTINGS.model_dump(include={"mirror", "offline"})
config["references"] = SETTINGS.model_dump(include={"kernel_urls", "clock_url"})

# Every job loads the config's own beam shapes, and conda's environments link in this very package.
os.environ[LISTED] = json.dumps({name: str(file) for name, file in SETTINGS.shapes.items()})
os.environ[PACKAGE] = str(PACKAGE_FOLDER)
internals.find_python_by_name()

# A job's threads are its own. Each would otherwise start as many again for BLAS.
POOLS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
shell.prefix(f"set -euo pipefail; export {' '.join(f'{pool}_THREADS=1' for pool in POOLS)}; ")


def growing(amount):
    """Memory or time that doubles with each retry. docs/benchmarks.md has the measurements."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def set_aside_outdated():
    """After a run of a part, or one that failed, the other results must not look current."""
    made_from = internals.recorded_inputs(workflow, RESULTS.folder)
    if moved := staleness.set_aside_outdated(RESULTS.folder, made_from):
        words = f"{len(moved)} other results no longer follow from their inputs"
        place = staleness.OUTDATED / SETTINGS.analysis
        warn([f"{words}, and were moved to {place}. Run their targets to make them again"])


def print_summaries(notes=()):
    """Of the solutions that this run made. The free one's holds the physical one's."""
    summaries = {name: RESULTS.solution(name).summary for name in SOLUTIONS}
    made = [
        name for name, own in summaries.items() if own.is_file() and own.stat().st_mtime > STARTED
    ]
    if events.send("notes", notes=list(notes) if "free" in made else []):
        return  # `twinbeam run` shows the findings itself.
    for name in made:
        if not (name == "physical" and "free" in made and name in SETTINGS.solutions_made):
            text = summaries[name].read_text(encoding="utf-8")
            print("", text, *(notes if name == "free" else ()), sep="\n", flush=True)
