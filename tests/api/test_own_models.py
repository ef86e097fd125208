"""`fit_function` against answers found without it."""

import dynesty
import numpy as np
import pytest
from astropy.table import Table
from scipy.special import logsumexp, xlogy
from scipy.stats import vonmises

import twinbeam
from twinbeam import InputError, Profile
from twinbeam.fit.statistic import deviance
from twinbeam.inference import nested_sampling, rate_posterior
from twinbeam.inference.rate_function import RateFunction

EDGES = np.linspace(0, 1, 25)
LN_LEVEL_RANGE = np.log(1e20)


@pytest.fixture(autouse=True)
def _few_points(monkeypatch):
    monkeypatch.setitem(rate_posterior._LIVE_POINTS, "standard", 12)
    monkeypatch.setitem(rate_posterior._LIVE_POINTS, "quick", 60)
    monkeypatch.setattr(nested_sampling, "DRAWS", 300)


def peak(phase, kappa=(1, 20)):
    return 7 * np.exp(kappa * np.cos(2 * np.pi * phase))


def peak_shares(edges, kappa, phase_zero):
    return np.diff(vonmises.cdf(2 * np.pi * (edges - phase_zero), kappa))


def simulated(phase_zero=0.0, pulsed=300):
    expected = pulsed * peak_shares(EDGES, 6, phase_zero) + 10
    return Profile.from_arrays(np.random.default_rng(0).poisson(expected), simulated=True)


def fit(profile, function, **keys):
    return twinbeam.fit_function(profile, function, progress=False, **keys)


def middles(low, high, count):
    return low + (high - low) * (np.arange(count) + 0.5) / count


def test_evidence_and_intervals_are_those_of_a_grid_and_cross_phase_zero():
    profile = simulated()
    counts = np.array(profile.to_table()["counts"])
    axes = middles(1, 20, 38), middles(-0.04, 0.04, 24), middles(0, 1, 80), middles(2.8, 3.4, 30)
    pulses = np.array([[24 * peak_shares(EDGES, k, t) for t in axes[1]] for k in axes[0]])
    shapes = 1 + axes[2][:, None] * (pulses[:, :, None] - 1)
    ln_l = (np.log(shapes) @ counts)[..., None] + counts.sum() * axes[3] - 24 * np.exp(axes[3])
    ln_l += (counts - xlogy(counts, counts)).sum()
    ln_z = logsumexp(ln_l) + np.log(0.08 * 0.6 / LN_LEVEL_RANGE / ln_l.size)
    kappa, phase_zero, share, ln_level = np.meshgrid(*axes, indexing="ij")
    exact = {"kappa": kappa, "phase_zero": phase_zero, "band1.amplitude": share * np.exp(ln_level)}
    exact["band1.background"] = (1 - share) * np.exp(ln_level)

    found = fit(profile, peak, effort="quick")
    assert found.reliable
    assert found.ln_evidence[1] < 0.4
    assert found.ln_evidence[0] == pytest.approx(ln_z, abs=3 * found.ln_evidence[1])
    assert found.deviance == pytest.approx(-2 * ln_l.max(), abs=0.3)
    draws, weights = found.draws(), np.exp(ln_l - logsumexp(ln_l))
    draws["phase_zero"] -= np.round(np.median(draws["phase_zero"]))
    assert draws["phase_zero"].min() < 0 < draws["phase_zero"].max()
    for name, values in exact.items():
        mean = np.sum(weights * values)
        spread = np.sqrt(np.sum(weights * (values - mean) ** 2))
        assert draws[name].mean() == pytest.approx(mean, abs=0.25 * spread)
        assert draws[name].std() == pytest.approx(spread, rel=0.15)


@pytest.mark.parametrize(("pulsed", "background"), [(0, 5), (300, 10), (300, 0), (3e5, 1e4)])
def test_the_likelihood_integrates_the_deviance_of_weighted_uneven_bins(pulsed, background):
    rng = np.random.default_rng(1)
    edges = np.append(0, np.cumsum(rng.dirichlet(np.full(30, 20)))) - 0.3
    exposure, widths = rng.uniform(0.5, 1.5, 30), np.diff(edges)
    shares = peak_shares(edges, 6, 0.9)
    photons = rng.poisson(exposure * (pulsed * shares + 30 * background * widths))
    weighted = Profile.from_arrays(0.4 * photons, 0.16 * photons, edges, exposure=exposure * widths)
    model = RateFunction(weighted._bands, peak, {"kappa": (1, 20)})

    # Photons of one weight hold what their plain counts do. Only the window on the share varies.
    on, off = (own / own.sum() for own in (exposure * shares, exposure * widths))
    low, high = (0.48, 0.54) if pulsed > 1e5 else (0, 1)
    share = middles(low, high, 3000)[:, None]
    reach = 8 / np.sqrt(photons.sum())
    total = photons.sum() * np.exp(middles(-reach, reach, 60))[:, None]
    ln_l = np.log(share * on + (1 - share) * off) @ photons + xlogy(photons.sum(), total) - total
    ln_l += (photons - xlogy(photons, photons)).sum()
    ln_mean = logsumexp(ln_l) + np.log((high - low) * 2 * reach / LN_LEVEL_RANGE / ln_l.size)
    x = np.array([6, 0.9])
    assert model.log_likelihood(x) == pytest.approx(ln_mean, abs=0.02)
    best = deviance(weighted._bands[0], model.expected(x)[0])
    assert best == pytest.approx(-2 * ln_l.max(), abs=0.15)


def test_a_fit_repeats_and_is_saved_with_its_label(tmp_path):
    def fixed(phase):
        return peak(phase, 6)

    profile = simulated(0.3)
    first, again, other = (fit(profile, fixed, seed=seed) for seed in (1, 1, 2))
    assert first.to_pandas().equals(again.to_pandas())
    assert first.ln_evidence != other.ln_evidence
    assert first.to_table()["median"][0] == pytest.approx(0.3, abs=0.015)
    assert all("(simulated)" in words for words in (str(first), first.plot().get_label()))
    assert first.plot().get_suptitle().endswith("Simulated data")
    stored = Table.read(first.save(tmp_path))
    assert stored.meta["simulated"]
    assert stored.meta["ln_evidence"] == list(first.ln_evidence)
    assert np.array_equal(stored.as_array(), first.draws().as_array())


def test_a_fit_says_why_it_cannot_be_trusted():
    def broad(phase, kappa=(0.5, 1)):
        return peak(phase, kappa)

    missed = fit(simulated(pulsed=1000), broad)
    assert not missed.reliable
    assert "does not fit" in str(missed)
    assert "the range of kappa limits" in str(missed)
    assert "no significant pulsation" in str(fit(simulated(pulsed=0), broad))


def test_a_minor_mode_is_not_taken_for_the_end_of_a_range():
    rng = np.random.default_rng(0)
    modes = rng.normal(rng.choice([37, 75], 2000, p=[0.9, 0.1]), 0.3)
    assert not rate_posterior._reaches(modes, (0, 90))
    assert rate_posterior._reaches(90 - rng.exponential(3, 2000), (0, 90))


def test_runs_that_find_different_modes_have_not_converged(monkeypatch):
    def converged(*peaks):
        """Each run is shown one (centre, height) of its own, as if it had lost the other."""
        waiting = list(peaks)

        def misled(_, *given, **keys):
            centre, height = waiting.pop()
            return real(lambda x: height - 200 * (x[0] - centre) ** 2, *given, **keys)

        monkeypatch.setattr(dynesty, "NestedSampler", misled)
        return nested_sampling.sample(None, np.copy, 1, live_points=40).converged

    real = dynesty.NestedSampler
    assert converged((0.3, 0), (0.3, 0))
    assert not converged((0.3, 0), (0.7, 0))
    assert not converged((0.3, 0), (0.3, 3))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda phase, k=(1, 2): phase.size / 0, r"lambda\(phase, k=1\..*raises ZeroDivisionError"),
        (lambda phase, k=(-0.1, 2): np.sqrt(k + phase), "k=-0.*returns nan at phase"),
        (lambda phase: np.cos(2 * np.pi * phase), "returns -0.00157.* at phase 0.25"),
        (lambda phase: 1 / (0 * phase), "returns inf"),
        (lambda phase: phase[1:], r"shape \(1999,\) for 2000 phases"),
        (lambda phase: None, r"shape \(\)"),
        (lambda phase: phase * 1j, "complex"),
        (lambda phase, k=3: phase, "with a range for each parameter"),
        (lambda phase, k=(2, 1): phase, "wrong arguments"),
        (lambda phase, phase_zero=(0, 1): phase, "no phase_zero"),
        ("wind", "wrong arguments"),
    ],
)
def test_a_bad_function_gets_one_message(function, message, capsys):
    with pytest.raises(InputError, match=message):
        twinbeam.fit_function(simulated(), function)
    printed = capsys.readouterr()
    assert not printed.out
    assert "Traceback" not in printed.err
