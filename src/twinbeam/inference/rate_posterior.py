"""The posterior of a user's own pulse profile, and whether it can be trusted."""

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.binned.pulsation import SIGNIFICANT_P_VALUE
from twinbeam.fit.diagnostics import is_poor_fit, pulsation_p_value
from twinbeam.fit.result import most_overlapping
from twinbeam.fit.statistic import deviance, variances
from twinbeam.inference.nested_sampling import Samples, sample
from twinbeam.inference.rate_function import RateFunction
from twinbeam.records import FORMAT_VERSION

_LIVE_POINTS = {"quick": 100, "standard": 250, "thorough": 750}


def sample_rate(
    model: RateFunction, effort: str, seed: int, progress: bool
) -> tuple[Table, list[Array]]:
    """The draws, with all else that was found in their meta, and each band's best counts."""
    found = sample(
        model.log_likelihood,
        model.prior_transform,
        model.dimensions,
        seed=seed,
        progress=progress,
        live_points=_LIVE_POINTS[effort],
        periodic=[model.dimensions - 1],
    )
    bands, expected = [band.data for band in model.bands], model.expected(found.best)
    total = sum(map(deviance, bands, expected))
    draws = _draws(model, found, np.random.default_rng(seed))
    draws.meta.update(
        format_version=FORMAT_VERSION,
        function=model.name,
        ranges={name: list(ends) for name, ends in model.ranges.items()},
        deviance=total,
        ln_evidence=[found.ln_evidence, found.ln_evidence_error],
        faults=_faults(model, found, total),
        limited=[name for name, ends in model.ranges.items() if _reaches(draws[name], ends)],
        simulated=any(data.simulated for data in bands),
        effort=effort,
        seed=seed,
    )
    return draws, expected


def _draws(model: RateFunction, found: Samples, rng: np.random.Generator) -> Table:
    columns = dict(zip([*model.ranges, "phase_zero"], found.draws.T, strict=True))
    # A posterior that lies across phase 0 must stay in one piece.
    cut = found.best[-1] - 0.5
    columns["phase_zero"] = cut + (columns["phase_zero"] - cut) % 1
    scales = [
        [band.scales(pulse, rng) for band, pulse in zip(model.bands, pulses, strict=True)]
        for pulses in map(model.pulses, found.draws)
    ]
    for band, (amplitude, background) in zip(
        model.bands, np.transpose(scales, (1, 2, 0)), strict=True
    ):
        columns[f"{band.data.name}.amplitude"] = amplitude
        columns[f"{band.data.name}.background"] = background
    return Table(columns)


def _faults(model: RateFunction, found: Samples, total: float) -> list[str]:
    bands, faults = [band.data for band in model.bands], []
    if pulsation_p_value(bands) > SIGNIFICANT_P_VALUE:
        faults.append("the data have no significant pulsation")
    if is_poor_fit(total, sum(data.counts.size for data in bands)):
        faults.append("the function does not fit the data, so its intervals are too narrow")
    if most_overlapping([(b.meta.get("emin_gev"), b.meta.get("emax_gev")) for b in bands]) > 1:
        faults.append("the bands overlap, so photons are counted twice")
    if not found.converged:
        faults.append("two runs disagree; raise the effort, or narrow the ranges to one mode")
    finer = RateFunction(bands, model.function, model.ranges, cells_per_bin=16)
    curves = zip(bands, model.expected(found.best), finer.expected(found.best), strict=True)
    if sum(np.sum((a - b) ** 2 / variances(data, a)) for data, a, b in curves) > 1:
        faults.append("the pulse is too sharp to average over the bins; narrow the ranges")
    return faults


def _reaches(draws: Array, ends: tuple[float, float]) -> bool:
    """If the density is level at an end, 5% of the draws lie a fifth as far from it as 25% do."""
    distances = (np.percentile(np.abs(draws - end), [5, 25]) for end in ends)
    # A minor mode gives that ratio too, but far from the end.
    return any(near < min(0.3 * far, 0.1 * np.ptp(ends)) for near, far in distances)
