import os
import socket
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from astropy.io import fits
from hypothesis import strategies as st
from pint.config import examplefile

from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.fold import Options, fold_file
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.data.timing.references import Sources
from twinbeam.fit.effort import Effort
from twinbeam.fit.result import BandFit, CurvePoint, FitResult, Minimum
from twinbeam.inference.comparison.shapes import Comparison, compare
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.goodness.record import Goodness, Tests
from twinbeam.inference.intervals.quantities import NAMES
from twinbeam.inference.intervals.record import BandIntervals, Interval, Intervals, Sampling
from twinbeam.inference.paper.geometry_search_record import PaperSolution
from twinbeam.inference.paper.tables import published
from twinbeam.inference.paths import AnalysisPaths
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.simulate import simulate
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.model.equations import beam_counts
from twinbeam.model.parameters import BandParameters, derive
from twinbeam.report.solutions.reading import report_of

CHECKOUT = Path(__file__).parents[1]
DATA = CHECKOUT / "tests/data"
TINY = Effort(2, 6e3, 6e3, refined_cells=1, other_minima=2)
CRAB_VIEW = 69.5
AWKWARD = r"[my_psr] & co 50% $^x$ \input{#} é−γЖ"
ODD, ODD_TITLE = "my_psr & co #50%", "J0534+2200 </script><blink> & 50% $_"
seeds = st.integers(0, 2**32 - 1)
models = st.sampled_from(["plsec", "mlp"])


def crab_like(**changes):
    """The paper's Crab at 0.3-3 GeV, with a peak of about 10,000 counts."""
    band = BandParameters(
        0.88, 1.01, 0.115, 35.7, 99.1, 1.8, 0.014, 150.251, (185.9, 34.0, -10.81, 2.581),
        (32.4, 39.1, 4.61, -3.271), 94.4, (-0.026, -0.076), 13.98, 1589.0,
    )  # fmt: skip
    return replace(band, **changes)


def simulated(name, band, bins, seed, edges=None):
    edges = np.linspace(0, 1, bins + 1) if edges is None else edges
    return simulate(name, edges, band, CRAB_VIEW, "plsec", np.random.default_rng(seed))


def random_band(seed, model):
    """Any geometry, e > 1 too, with a gentle beam. Returns the band and its viewing angle."""
    rng = np.random.default_rng(seed)
    view = rng.uniform(20, 80)
    tilt = view + rng.choice([-1, 1]) * rng.uniform(5, 9)
    return BandParameters(
        rho=rng.uniform(0.1, 1.8),
        z=rng.uniform(-2, 2),
        t0=rng.random(),
        theta_c_deg=rng.choice([tilt, 180 - tilt]),
        theta_q_deg=rng.uniform(0, 360),
        gamma=rng.uniform(1.05, 2.0),
        sigma_ver=rng.uniform(0.02, 1),
        ln_n0=6.0,
        eta=tuple(rng.normal(0, [1, 0.3, 0.1, 0.03])),
        index=tuple(rng.normal(0, [0.1, 0.03, 0.01, 0.003])),
        psi0_deg=rng.uniform(60, 120) if model == "plsec" else rng.uniform(4, 7),
        alpha=tuple(rng.normal(0, 0.05, 2)),
        sharpness=rng.uniform(1.1, 4 if model == "plsec" else 1.6),
        background=rng.uniform(5, 50),
    ), view


def literal_counts(edges, p, theta_a_deg, model, samples=400):
    """The paper's equations from a stored dictionary, sharing no code with the package."""
    sin, cos = np.sin(np.radians(theta_a_deg)), np.cos(np.radians(theta_a_deg))
    tilt, lead, e = np.radians(p["theta_c_deg"]), np.radians(p["theta_q_deg"]), p["rho"] * sin
    phase = edges[:-1, None] + np.outer(np.diff(edges), (np.arange(samples) + 0.5) / samples)
    k = p["t0"] - (p["z"] * cos - e) / (2 * np.pi)
    total = 0
    for side, offset in ((1, np.pi / 2), (-1, 3 * np.pi / 2)):
        for z in p["z"] + p["sigma_ver"] * np.array([-0.5, 0, 0.5]):
            mean = np.angle(np.exp(1j * (2 * np.pi * (phase - k) - side * z * cos + offset)))
            low, high = np.zeros_like(mean), np.full_like(mean, np.pi)
            for _ in range(45):
                middle = (low + high) / 2
                above = middle - e * np.sin(middle) > np.abs(mean)
                low, high = np.where(above, low, middle), np.where(above, middle, high)
            turn = np.sign(mean) * high - offset
            cos_psi = np.cos(turn + lead) * np.sin(tilt) * sin - np.cos(tilt) * cos
            ln_psi = np.log(np.degrees(np.arccos(side * cos_psi)))
            speed = np.sqrt(1 - p["gamma"] ** -2)
            x = -np.log(p["gamma"] * (1 - side * speed * sin * np.sin(turn)))
            norm, index, radius = (
                sum(c * x**n for n, c in enumerate(series))
                for series in (
                    [p["ln_n0"], *p["eta"]],
                    p["index"],
                    [np.log(p["psi0_deg"]), *p["alpha"]],
                )
            )
            if model == "plsec":
                cutoff = np.exp(np.minimum(p["sharpness"] * (ln_psi - radius), 600))
                total += np.exp(norm - index * ln_psi - cutoff)
            else:
                w = (p["sharpness"] + 1) * radius - ln_psi
                total += np.exp(norm + index * np.sign(w) * np.abs(w) ** p["sharpness"] * ln_psi)
    return (total.mean(axis=1) / 3 + p["background"]) * np.diff(edges) * (edges.size - 1)


def write_csv(path, counts, variance=None, turns=1):
    edges = np.linspace(0, turns, len(counts) + 1)
    columns = [edges[:-1], edges[1:], counts, *([] if variance is None else [variance])]
    header = "phase_min,phase_max,counts" + ("" if variance is None else ",variance")
    np.savetxt(path, np.transpose(columns), "%.10g", ",", header=header, comments="")
    return path


def closed_address():
    """A loopback address on which nothing listens."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


def twinbeam_run(folder, *arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", "twinbeam", "run", *arguments],
        cwd=folder,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def pint_photons():
    return Path(
        examplefile("J0030+0451_P8_15.0deg_239557517_458611204_ft1weights_GEO_wt.gt.0.4.fits")
    )


def edited(path, folder, change, name="edited.fits"):
    """A copy of a FITS file, after `change` has worked on its HDUs."""
    with fits.open(path, memmap=False) as hdus:
        change(hdus)
        hdus.writeto(folder / name, output_verify="ignore")
    return folder / name


def folded(ft1, ephemeris, folder, spacecraft=(), *, overrides=None, name="folded.fits", **options):
    """The rows that `fold_file` writes, and its record. Offline unless `sources` says otherwise."""
    options = Options(
        **{"sources": Sources(Access(offline=True)), **options}, spacecraft=spacecraft
    )
    record = fold_file(ft1, read_ephemeris(Path(ephemeris), overrides), folder / name, options)
    return fits.getdata(folder / name, "EVENTS", memmap=False), record


def microseconds(first, second, frequency):
    """The difference between two sets of phases, each an array or rows with PULSE_PHASE."""
    first, second = (rows["PULSE_PHASE"] if rows.dtype.names else rows for rows in (first, second))
    return ((first - second + 0.5) % 1 - 0.5) / frequency * 1e6


def with_peak(band, counts=5000):
    """One of the paper's Crab bands, with the N0 that gives this peak."""
    peak = beam_counts(np.linspace(0, 1, 101), band, CRAB_VIEW, "plsec", 8).max()
    return replace(band, ln_n0=band.ln_n0 + np.log(counts / peak))


def made_up_fit(model="plsec", deviance=1000, view=CRAB_VIEW, slope=5, scatter=0, **changes):
    """The paper's Crab as a result, with a deviance that rises by `slope` a degree of ΘA."""
    crab = published("crab")
    if model == "mlp":
        changes = {"index": (0,), "sharpness": 1, "eta": (), "ln_n0": 3} | changes
    bands = tuple(
        BandFit(
            f"b{k}", deviance / 3, replace(with_peak(band), **changes), 400, True, (), False, *gev
        )
        for k, (band, gev) in enumerate(zip(crab.bands, crab.energy_gev, strict=True))
    )
    views = sorted({view, *range(6, 90, 6)})
    curve = tuple(CurvePoint(v, ((deviance + slope * abs(v - view)) / 3,) * 3) for v in views)
    searches = (deviance + scatter,) * 5
    return FitResult(model, Minimum(view, bands), (), curve, searches, 0.0, True, "quick", 0)


def made_up_intervals(fit):
    """ΘA's follows the fit's curve, and all others are 1% either way."""
    levels, view, far = fit.thresholds.intervals, fit.best.theta_a_deg, fit.theta_a_curve[0]
    slope = (far.deviance - fit.best.deviance) / (view - far.theta_a_deg)
    views = {
        k: [(max(view - d / slope, 1), min(view + d / slope, 89.5))] for k, d in levels.items()
    }
    bands = []
    for band in fit.best.bands:
        values = vars(band.parameters) | vars(derive(band.parameters, view))
        values = {name: values.get(name, 0.5) for name in (*NAMES, "beam2_share")}
        near = {
            name: Interval(v, {k: [tuple(sorted((0.99 * v, 1.01 * v)))] for k in levels}, (-9, 1e4))
            for name, v in values.items()
        }
        bands.append(BandIntervals(band.name, near, [], []))
    interval = Interval(view, views, (1, 89.5))
    return Intervals(fit.model, fit.best.deviance, levels, interval, 1, 0.01, bands, fit.flags)


@cache
def _made_up_bands():
    return tuple(simulated(f"b{k}", crab_like(), 400, k) for k in range(3))


def made_up_results(*fits, held=None, paper="crab", spread=5):
    """With the paper's geometry giving the deviance `held`, or else being the first fit."""
    theirs = made_up_fit(deviance=held).best if held else fits[0].best
    solution = PaperSolution(paper, 0.0, theirs, theirs, theirs, True, "quick", 0)
    bands = list(_made_up_bands())
    tests = Tests("b", 400, 333, 370, 27, 0.9, 30, 200, 200, 10, 0.5, 30, 350, -90)
    goodness = Goodness((tests,) * 3, tests, True)
    return FreeSolution(
        "crab",
        "Crab",
        bands,
        {fit.model: Assessment(fit, made_up_intervals(fit), goodness=goodness) for fit in fits},
        published(paper),
        whole_catalogue=True,
        comparison=Comparison(*fits, spread) if len(fits) == 2 else None,
        geometry_search=solution,
    )


def made_up_posterior(
    fit, ends=(60, 70), ln_evidence=0.0, converged=True, narrowing=5.0, error=0.1, poor=False
):
    """With these `ends` to ΘA's interval, and no draws."""

    def credible(low, high, allowed):
        middle, own = (low + high) / 2, [(low, high)]
        return Interval(middle, {68: own, 90: own}, allowed, False, middle, narrowing, own)

    shared = {name: credible(0.8, 1.2, (0, 3)) for name in ("rho", "z")}
    shared["model_error"] = credible(error, error, (0, 3))
    priors = {"theta_a_deg": None, "theta_q_deg": None, "ln_model_error": (-2.0, 0.5)}
    sampling = Sampling(converged, 1.0, 0.0, ln_evidence, 0.1, priors)
    bands = [BandIntervals(band.name, shared, [], []) for band in fit.best.bands]
    none = dict.fromkeys((68, 90), np.nan)
    intervals = Intervals(
        fit.model, 0, none, credible(*ends, (1, 89.5)), None, None, bands, [], sampling
    )
    best = replace(fit.best, bands=tuple(replace(band, poor_fit=poor) for band in fit.best.bands))
    return Posterior(replace(fit, best=best, solution="physical", origin="priors"), intervals, None)


def with_posteriors(results, **posteriors):
    physical = PhysicalSolution(
        results.name, results.title, results.bands, posteriors, results.paper
    )
    return replace(results, others={**results.others, "physical": physical})


def results_of(bands, assessed, title="x"):
    both = len(assessed) == 2
    test = compare(bands, assessed["plsec"].fit, assessed["mlp"].fit) if both else None
    return FreeSolution("x", title, bands, assessed, comparison=test)


def report_on(*pulsars, folder=Path("x"), solution="free"):
    """Of solutions in memory. A physical one's scorecard reads its probabilities from `folder`."""
    return report_of(solution, AnalysisPaths(folder), pulsars)


@cache
def rule_names():
    """Of an analysis. Some rules are made in a loop, so Snakemake is asked."""
    command = [sys.executable, "-m", "snakemake", "-s", CHECKOUT / "Snakefile", "--list-rules"]
    with TemporaryDirectory() as folder:
        listed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return set(listed.stdout.split())


def two_pulsars():
    """The config of the `finished` run."""
    own = [{"name": "all", "file": "counts.csv"}, {"name": "50% & more", "file": "more.csv"}]
    band = {"name": "mid", "emin": 0.3, "emax": 3, "bins": 40}
    held = {"50% & near": {"theta_a_deg": [61, 63]}}
    return {
        "fit": {"effort": "quick"},
        "bootstrap": {"replicas": 1},
        "pulsars": {
            ODD: {"title": ODD_TITLE, "bands": own, "phase_offset": 0.25},
            "sim": {"simulate": {"published": "crab"}, "bands": [band], "constraints": held},
        },
    }
