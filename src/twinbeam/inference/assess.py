"""From a fit to what it is worth: its intervals, and whether the model describes the data."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.joint import progress_bar
from twinbeam.fit.result import FitResult, SolutionKind
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.goodness.record import Goodness
from twinbeam.inference.goodness.simulated_tests import check_fit
from twinbeam.inference.intervals.curvature import curvature_errors
from twinbeam.inference.intervals.families import beam_spread, find_families
from twinbeam.inference.intervals.likelihood_profile import LikelihoodProfile
from twinbeam.inference.intervals.profiler import ROUNDS, Profiler
from twinbeam.inference.intervals.record import BandIntervals, Interval, Intervals
from twinbeam.inference.intervals.shared_profiler import TiedProfiler

_HEADROOM = 1.25
"""Paths go this far past the threshold, since a valley may come down again beyond it."""


def require_free(solution: SolutionKind) -> None:
    if solution == "physical":
        raise InputError("intervals", "do not lie beside this physical fit", "Make the fit again")
    if solution != "free":
        cause = f"need the global search, and this is a {solution} fit"
        raise InputError("intervals", cause, "Fit without a start, and hold values by fixing them")


def assess(
    bands: Sequence[Phaseogram], fit: FitResult, *, threads: int = 1, progress: bool = False
) -> Assessment:
    """The fit in it has any better minimum that the profile found, and the outcome of the tests.

    Like the fit, the result depends on its effort and seed, and not on `threads`.
    """
    require_free(fit.solution)
    bar = progress_bar(f"{fit.model} intervals", ROUNDS + 3, progress)
    with bar, ThreadPoolExecutor(threads) as pool:
        profiler = (TiedProfiler if fit.form.shared else Profiler)(
            bands, fit, _HEADROOM * fit.thresholds.intervals[90], pool
        )
        if fit.pulsed:
            profiler.run(bar.update)
        goodness = check_fit(bands, profiler.fit, pool)
        fit = _judged(profiler.fit, goodness)
        intervals = _intervals(profiler, fit)
        bar.update(ROUNDS + 3 - bar.n)
    return Assessment(fit, intervals, goodness=goodness)


def _judged(fit: FitResult, goodness: Goodness) -> FitResult:
    pairs = zip(fit.best.bands, goodness.bands, strict=True)
    bands = tuple(replace(band, poor_fit=goodness.fails(tests)) for band, tests in pairs)
    return replace(fit, best=replace(fit.best, bands=bands), rejected=goodness.rejected)


def _intervals(profiler: Profiler, fit: FitResult) -> Intervals:
    levels = fit.thresholds.intervals

    def interval(profile: LikelihoodProfile, best: float) -> Interval:
        low, high, circular = profile.allowed
        high = max(high, best)
        pieces = {
            level: profile.interval(delta, best) if fit.pulsed else [(low, high)]
            for level, delta in levels.items()
        }
        return Interval(best, pieces, (low, high), circular)

    bands = []
    for k, (scan, number) in enumerate(zip(profiler.scans, profiler.best_points, strict=True)):
        profiles = zip(profiler.band_profiles(k).items(), scan.points[number].values, strict=True)
        found = {name: interval(profile, float(best)) for (name, profile), best in profiles}
        found |= {
            k: Interval.fixed(v.best) for k, v in found.items() if scan.quantities.is_fixed(k)
        }
        found.setdefault("beam2_share", found["beam1_share"].complement())
        within = scan, scan.excesses(profiler.others(k)), levels[90]
        families = find_families(*within, number) if fit.pulsed else []
        spread = beam_spread(*within, families).tolist() if fit.pulsed else []
        bands.append(BandIntervals(fit.best.bands[k].name, found, families, spread))
    lands = [scan.land for scan in profiler.scans]
    apart = fit.pulsed and not fit.form.shared
    errors = curvature_errors(lands, fit.best) if apart else (None, None)
    if "theta_a_deg" in fit.form.fixed:
        theta_a_deg, errors = Interval.fixed(fit.best.theta_a_deg), (None, None)
    else:
        theta_a_deg = interval(profiler.theta_a_profile(), fit.best.theta_a_deg)
    return Intervals(fit.model, fit.best.deviance, levels, theta_a_deg, *errors, bands, fit.flags)
