"""A posterior and its evidence by nested sampling, with dynesty."""

import io
import math
from collections.abc import Callable, Sequence
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any

import dynesty
import numpy as np
from scipy.stats import ks_2samp
from tqdm import tqdm

from twinbeam.data.binned.phaseogram import Array

DRAWS = 2000
_MOST_SIGMAS, _MOST_DISTANCE = 3.5, 0.3
"""Between two runs that agree: in ln Z, and in any parameter's cumulative distribution."""


@dataclass(frozen=True)
class Samples:
    draws: Array
    """A row for each. All have the same weight."""
    of_each_run: list[Array]
    """As many draws from each run alone."""
    effective_size: float
    best: Array
    """The point of the highest likelihood that was met."""
    ln_evidence: float
    ln_evidence_error: float
    converged: bool
    """Whether two independent runs agree. One alone can lose a mode, and show no sign of it."""


def sample(
    log_likelihood: Callable[[Array], float],
    prior_transform: Callable[[Array], Array],
    dimensions: int,
    *,
    seed: int = 0,
    progress: bool = False,
    live_points: int = 250,
    periodic: Sequence[int] = (),
) -> Samples:
    """Two runs, merged. `periodic` lists the axes of the unit cube whose ends meet."""
    rng = np.random.default_rng(seed)
    runs: list[dynesty.results.Results] = []
    # A walk has a fixed cost, where drawing from ellipsoids can stall on a curved ridge.
    options = {"nlive": live_points, "sample": "rwalk", "periodic": list(periodic) or None}
    with ExitStack() as stack:
        bar = stack.enter_context(tqdm(unit=" steps", mininterval=1, disable=not progress))

        def quiet_on_error(x: Array) -> float:
            try:
                return log_likelihood(x)
            except BaseException:  # dynesty would print a traceback before passing it on.
                stack.enter_context(redirect_stdout(io.StringIO()))
                stack.enter_context(redirect_stderr(io.StringIO()))
                raise

        def show(step: Any, *_: Any, dlogz: float, **__: Any) -> None:
            left = f"ln Z may gain {step.delta_logz:.1f}, stops at {dlogz:.1f}"
            bar.set_description_str(f"Run {len(runs) + 1} of 2, {left}", refresh=False)
            bar.update()

        for _ in range(2):
            sampler = dynesty.NestedSampler(
                quiet_on_error, prior_transform, dimensions, rstate=rng, **options
            )
            sampler.run_nested(print_func=show, save_bounds=False)
            runs.append(sampler.results)
    merged = dynesty.utils.merge_runs(runs, print_progress=False)
    first, second = runs
    gap = abs(first.logz[-1] - second.logz[-1])
    apart = [run.samples_equal(rng) for run in runs]
    distances = ks_2samp(*apart, method="asymp")
    return Samples(
        draws=merged.samples_equal(rng)[:DRAWS],
        of_each_run=[draws[: min(map(len, apart))] for draws in apart],
        effective_size=float(1 / (merged.importance_weights() ** 2).sum()),
        best=merged.samples[-1],
        ln_evidence=float(merged.logz[-1]),
        ln_evidence_error=float(max(merged.logzerr[-1], gap / 2)),
        converged=bool(
            gap < _MOST_SIGMAS * math.hypot(first.logzerr[-1], second.logzerr[-1])
            and distances.statistic.max() < _MOST_DISTANCE
        ),
    )
