"""The kernel and the search against NumPy and SciPy, on the Crab at 0.3-3 GeV with PLSEC beams.

NumPy and SciPy get every advantage that can be lent: as few samples a bin as keep the model
within 0.05 √μ, and the fitter's own working parameters, limits and starting points.
"""

import argparse
import math
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numba
import numpy as np
from common import lightcurve_bands, load_kernel
from scipy.optimize import approx_fprime, least_squares

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.effort import Effort
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.search.rounds import joint_curve, search
from twinbeam.fit.search.starts import fresh_start
from twinbeam.fit.statistic import residuals
from twinbeam.model.equations import expected_counts
from twinbeam.model.kernel import slot
from twinbeam.model.kernel.profile import evaluate
from twinbeam.model.kernel.simd import add_lanes, add_row, store, zeros
from twinbeam.model.kernel.workspace import Workspace, workspaces
from twinbeam.model.working import Working, from_working, to_working


def numpy_counts(x: Array, data: Phaseogram, samples: int) -> Array:
    """x has the slots of the paper's model alone."""
    band = from_working(np.pad(x, (0, slot.SIZE - x.size)).view(Working), "plsec")
    return expected_counts(data.edges, band, math.degrees(x[slot.THETA_A]), "plsec", samples)


def seconds(call: Callable[[], object], number: int) -> float:
    return min(timeit.repeat(call, number=number, repeat=5, timer=time.process_time)) / number


@numba.njit
def _multiply_and_add(rows: Array, rounds: int) -> None:
    """Ten independent chains of four lanes, which keep the processor's multipliers full."""
    total = add_row(rows, 0, 0, 1.0, zeros(40))
    for _ in range(rounds):
        total = add_lanes(total, -1e-9, total)
    store(rows, 0, 0, total)


def share_of_peak(work: Workspace, taken: float) -> None:
    """The operations are counted from the source, with a multiply-add as two."""
    bins, sub_beams, rows = work.expected.size, 2 * work.heights.size, np.ones((1, 40))
    rate = (450 * 2 * work.points + (170 * sub_beams + 100) * bins) / taken
    _multiply_and_add(rows, 1)
    peak = 80e7 / seconds(lambda: _multiply_and_add(rows, 10**7), 3)
    print(f"That is {rate / 1e9:.0f} GFLOP/s, {rate / peak:.0%} of one core's {peak / 1e9:.0f}")
    columns = work.jacobian[:, 1 : slot.PAPERS_SIZE] / np.sqrt(work.expected)[:, None]
    condition = np.linalg.cond(columns / np.linalg.norm(columns, axis=0)) ** 2
    print(f"The Fisher matrix, with a unit diagonal, has a condition number of {condition:.0e}")


def compare_jacobians(data: Phaseogram) -> int:
    """Print the two timings at a best fit, and return the samples a bin that NumPy needs."""
    best = fit_bands([data], "plsec", effort="quick").best
    working = to_working(best.bands[0].parameters, best.theta_a_deg, "plsec")
    x = np.array(working[: slot.PAPERS_SIZE])
    exact = numpy_counts(x, data, 400)

    def is_close(counts: Array) -> bool:
        return bool((np.abs(counts - exact) < 0.05 * np.sqrt(exact)).all())

    samples = next(n for n in range(1, 400) if is_close(numpy_counts(x, data, n)))
    for cells in 384 * 2 ** np.arange(6):
        work = workspaces("plsec", data.edges, int(cells))
        evaluate(x, work, True)
        if is_close(work[0].expected):
            break
    kernel = seconds(lambda: evaluate(x, work, True), 1000)
    plain = seconds(lambda: approx_fprime(x, numpy_counts, 1e-8, data, samples), 2)
    print(f"Model and Jacobian, kernel with {cells} cells: {1e6 * kernel:.0f} µs")
    share_of_peak(work[0], kernel)
    print(f"Finite differences, NumPy with {samples} samples a bin: {1e3 * plain:.0f} ms")
    print(f"Ratio: {plain / kernel:.0f}")
    return samples


def multistart(data: Phaseogram, samples: int, budget: float) -> float:
    """The lowest deviance that `least_squares` sees in `budget` CPU-seconds."""
    rng, land = np.random.default_rng(0), Landscape(data, "plsec")
    deadline, lowest, starts = time.process_time() + budget, math.inf, 0

    def misses(free: Array, view: float) -> Array:
        nonlocal lowest
        if time.process_time() > deadline:
            raise TimeoutError
        counts = np.full(data.counts.size, np.nan)
        with suppress(OverflowError):
            counts = numpy_counts(np.append(view, free), data, samples)
        values = np.nan_to_num(residuals(data, counts), nan=1e6).clip(-1e6, 1e6)
        lowest = min(lowest, float(values @ values))
        return values

    with suppress(TimeoutError), np.errstate(all="ignore"):
        while True:
            # One band cannot tell ΘA from θC, so holding it loses little and saves a column.
            view, starts = rng.uniform(0.5, 1.5), starts + 1
            rows = np.array([fresh_start(land, view, rng), *land.box(view)])
            start, *bounds = rows[:, 1 : slot.PAPERS_SIZE]
            least_squares(misses, start, bounds=bounds, x_scale="jac", max_nfev=100, args=(view,))
    print(f"SciPy: deviance {lowest:.1f} from {starts} starts in {budget:.0f} CPU-seconds")
    return lowest


def time_to_reach(data: Phaseogram, goal: float, seed: int) -> float:
    """CPU-seconds of the shortest search, of a series that grows by halves, that reaches `goal`."""
    with ThreadPoolExecutor(1) as pool:
        for work in 2000 * 1.5 ** np.arange(20):
            start = time.process_time()
            finds = search([Landscape(data, "plsec")], Effort(1, work, 0, 1, 0), seed, pool)
            if joint_curve(finds.pooled).min() <= goal:
                return time.process_time() - start
    return math.inf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=float, default=200, help="CPU-seconds for SciPy")
    budget = parser.parse_args().budget
    data = lightcurve_bands("crab")[1]
    load_kernel(data)
    goal = multistart(data, compare_jacobians(data), budget)
    times = sorted(time_to_reach(data, goal, seed) for seed in range(9))
    print(f"twinbeam, nine seeds: {', '.join(f'{t:.2f}' for t in times)} CPU-seconds")
    print(
        f"Ratio: {budget / np.median(times):.0f} at the median, {budget / times[-1]:.0f} at worst"
    )


if __name__ == "__main__":
    main()
