"""Simulation-based calibration of the physical solution (Talts et al. 2018).

Each set is simulated from the priors. The truth's rank among the draws should then be uniform.
"""

import argparse
import time
from functools import partial
from typing import Any

import numpy as np
from common import OUTPUT, stored_rows
from prior_sets import prior_set
from scipy.stats import binom

from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.summaries import unwrapped
from twinbeam.model.priors import Priors
from twinbeam.report.figures import style
from twinbeam.report.figures.panels import finish
from twinbeam.report.tables.physical import SYMBOLS

FIRST_SET, BINS = 2000, 10
"""The sampler was developed on earlier sets."""


def ranked(effort: Any, number: int) -> dict[str, Any]:
    (bands, truth), start = prior_set(number), time.process_time()
    found, ranks = fit_physical(bands, "plsec", Priors(), effort=effort, seed=number), {}
    for name in (name for name in truth if name in found.shared):
        values = unwrapped(name, np.append(found.draws.columns[name], truth[name]))
        ranks[name] = float(np.mean(values[:-1] < values[-1]))
    inside = {k: [found.shared[k].contains(truth[k], level) for level in (68, 90)] for k in ranks}
    row = {"bands": len(bands), "seconds": time.process_time() - start, "truth": truth}
    return row | {"converged": found.sampling.converged, "ranks": ranks, "inside": inside}


def draw_histograms(rows: list[dict]) -> None:
    names = [name for name in SYMBOLS if name in rows[0]["ranks"]]
    with style.new_figure(2 * style.COLUMN_WIDTH, 5.2) as figure:
        grid = figure.subplots(-(-len(names) // 4), 4, sharex=True, sharey=True)
        for axes, name in zip(grid.flat, names, strict=False):
            expected = binom.interval(0.95, len(rows), 1 / BINS)
            axes.axhspan(*expected, fc=style.SHADE_COLOUR, label="95% range for a bin")
            ranks = [row["ranks"][name] for row in rows]
            axes.hist(ranks, BINS, range=(0, 1), histtype="step", ec="k")
            axes.set(title=f"${SYMBOLS[name]}$", xlim=(0, 1))
        for axes in grid.flat[len(names) :]:
            axes.set_axis_off()
        for axes in grid[-1]:
            axes.set_xlabel("Rank of the truth")
        for axes in grid[:, 0]:
            axes.set_ylabel("Sets")
        finish(figure, f"Ranks of the truth in {len(rows)} sets from the priors.", simulated=True)
    style.save(figure, [OUTPUT / "ranks.png"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", default="standard")
    parser.add_argument("--sets", type=int, default=400)
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    sets = range(FIRST_SET, FIRST_SET + given.sets)
    rows = stored_rows(f"ranks_{given.effort}", partial(ranked, given.effort), sets, given.workers)
    print(f"{sum(row['converged'] for row in rows)} of {len(rows)} converged")
    for count in (1, 2, 3):
        seconds = [row["seconds"] for row in rows if row["bands"] == count]
        print(f"{count} bands: median {np.median(seconds):.0f} CPU-s, most {max(seconds):.0f}")
    for name in rows[0]["inside"]:
        print(name, np.round(100 * np.mean([row["inside"][name] for row in rows], axis=0), 1))
    draw_histograms(rows)


if __name__ == "__main__":
    main()
