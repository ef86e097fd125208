"""What the benchmarks share: the real data, the reference values, and timed fits."""

import json
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from twinbeam.config.reader import check_config, read_config
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.data.remote.fetch import find_in_mirror
from twinbeam.fit.effort import EffortName
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import FitResult
from twinbeam.fit.search.starts import fresh_start
from twinbeam.jobs.sources import from_binned
from twinbeam.model.parameters import Model

_CONFIG = Path(__file__).parents[1] / "config" / "lightcurves.yaml"
PULSARS = check_config(read_config(_CONFIG), _CONFIG).pulsars
OUTPUT = Path(__file__).parents[1] / "results" / "benchmarks"


class Timed(NamedTuple):
    fit: FitResult
    cpu_seconds: float
    peak_megabytes: float


def lightcurve_path(psr: str) -> Path:
    path = find_in_mirror(lightcurve_file(psr), Path(os.environ.get("TWINBEAM_MIRROR", ".")))
    return path or sys.exit(f"Set TWINBEAM_MIRROR to a folder that holds {lightcurve_file(psr)}.")


def lightcurve_bands(name: str) -> list[Phaseogram]:
    """The bands of one pulsar of the `lightcurves` analysis."""
    pulsar = PULSARS[name]
    path = lightcurve_path(str(pulsar.lightcurve))
    return [from_binned(pulsar.band(band.name), path) for band in pulsar.bands]


def read_references(path: Path | None) -> dict[str, Any]:
    return json.loads(path.read_text())["fits"] if path else {}


def load_kernel(data: Phaseogram) -> None:
    """Compile the kernel, or load it from the cache, so that no timing includes that."""
    land = Landscape(data, "plsec")
    land.descend("coarse", fresh_start(land, 1.0, np.random.default_rng(0)), 1)


def timed_fit(bands: Sequence[Phaseogram], model: Model, effort: EffortName, seed: int) -> Timed:
    load_kernel(bands[0])
    start = time.process_time()
    fit = fit_bands(bands, model, effort=effort, seed=seed)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return Timed(fit, time.process_time() - start, peak)


def in_parallel(function: Callable[..., Any], jobs: Iterable[tuple], workers: int) -> Iterator[Any]:
    """Run each job in a process of its own, so that its memory can be told apart."""
    with ProcessPoolExecutor(workers, max_tasks_per_child=1) as pool:
        yield from pool.map(function, *zip(*jobs, strict=True))


def stored_rows(
    name: str, function: Callable[[Any], dict], jobs: Sequence[Any], workers: int
) -> list[dict]:
    """A row for each job, kept under results/benchmarks so that a run resumes. Delete to redo."""
    path = OUTPUT / f"{name}.jsonl"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    rows = dict(map(json.loads, path.read_text().splitlines()))
    missing = [job for job in jobs if job not in rows]
    with ProcessPoolExecutor(workers) as pool:
        for job, rows[job] in zip(missing, pool.map(function, missing), strict=True):
            with path.open("a") as file:
                print(json.dumps([job, rows[job]]), file=file)
    return [rows[job] for job in jobs]
