"""The physical solution's likelihood, against the literal equations and plain dense algebra."""

import math

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.special import xlogy

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.kernel.discrepancy import OWN_SCALE, PULSED, WIDTHS
from twinbeam.fit.kernel.statistic import COUNTS, PRECISION
from twinbeam.inference.posterior.bins import cells_for, error_chain
from twinbeam.inference.posterior.marginal import MarginalLikelihood
from twinbeam.inference.posterior.shapes import band_parameters, shape_correlations, shape_priors
from twinbeam.inference.posterior.space import ERROR, ORIGIN, Space
from twinbeam.model.equations import beam_counts
from twinbeam.model.kernel.pivoted import BACKGROUND
from twinbeam.model.priors import Priors


def covariance_of_means(lengths):
    """Of a unit Ornstein-Uhlenbeck process over adjacent bins, integrated by hand."""
    right, shown = np.cumsum(lengths), -np.expm1(-lengths) / lengths
    gaps = np.maximum(right - lengths - right[:, None], right[:, None] - lengths[:, None] - right)
    covariance = np.outer(shown, shown) * np.exp(-gaps)
    np.fill_diagonal(covariance, 2 * (1 - shown) / lengths)
    return covariance


def test_the_chain_gives_the_means_of_an_ornstein_uhlenbeck_process():
    lengths = np.random.default_rng(0).uniform(0.005, 0.6, 12)
    left, right, memory, stiffness = error_chain(lengths)
    steps = np.eye(12) - np.diag(memory[1:], -1)
    means = (np.diag(right) + np.diag(left[1:], -1)) @ np.linalg.inv(steps)
    assert means / stiffness @ means.T == pytest.approx(covariance_of_means(lengths), rel=1e-6)


def simulated(sizes, model="plsec", pairs=1, rho=0.7):
    space = Space(Priors(), pairs)
    first, second = (70, 95, 0.5, math.log(rho), 0.6, 0, -1), (120, 60, 0.3, -1, 0.2, 0, -2)
    y = space.point(np.array([60, -2.5, *first, *second][: space.size], float))
    y[ORIGIN] = [6.1, 3.0][:pairs]
    band = band_parameters(space.working(y), shape_priors(Priors(), model, pairs, 1, 1)[0], model)
    bands, rng = [], np.random.default_rng(1)
    for k, size in enumerate(sizes):
        pulsed = beam_counts(edges := np.linspace(0, 1, size + 1), band, 60, model, 9).sum(axis=0)
        counts = rng.poisson(300 + 500 * pulsed / pulsed.mean()).astype(float)
        bands.append(Phaseogram(f"band{k}", edges, counts))
    return MarginalLikelihood(bands, model, space, 1.0), y[None]


@pytest.mark.parametrize("rho", [0.4, 1.1547, 1.6])
@pytest.mark.parametrize("model", ["plsec", "mlp"])
def test_the_kernels_counts_are_those_of_the_literal_equations(model, rho):
    likelihood, y = simulated([200], model, rho=rho)
    u = 0.3 * likelihood.random_shapes(1, np.random.default_rng(0))
    likelihood.at(y, u, 0)
    band = band_parameters(likelihood.space.working(y[0]), likelihood.actual(y, u)[0, 0], model)
    literal = beam_counts(likelihood.bands.edges[0] / math.tau, band, 60, model, 400).sum(axis=0)
    assert likelihood.bands.bins[0, PULSED] == pytest.approx(literal, abs=0.015 * literal.max())


@pytest.mark.parametrize(("sizes", "pairs"), [([100], 1), ([100, 30, 100], 1), ([80, 80], 2)])
def test_the_integral_is_that_of_laplaces_method_done_densely(sizes, pairs):
    """Bands with the same bins share the model's error, and all have correlated shapes."""
    likelihood, y = simulated(sizes, pairs=pairs)
    found = likelihood.at(y, likelihood.plain_shapes(1), 50)
    bins, count, size = likelihood.bands.bins.copy(), len(sizes), 16 * pairs
    variance, real = math.exp(2 * y[0, ERROR]), bins[:, WIDTHS] > 0
    scales = 1 / bins[:, PRECISION] + variance * bins[:, OWN_SCALE]
    alike = np.diag(shape_correlations(Priors(), pairs))
    shapes = np.kron(np.ones((count, count)), alike) + np.kron(np.eye(count), np.eye(size) - alike)
    roots, groups = [np.linalg.cholesky(shapes)], sorted(set(sizes))
    for own in groups:
        widths = bins[sizes.index(own), WIDTHS]
        lengths = widths[widths > 0] / widths.size / Priors().error_length
        roots.append(np.linalg.cholesky(variance * covariance_of_means(lengths)))

    def residuals(white):
        parts = np.split(white, np.cumsum([len(root) for root in roots])[:-1])
        shape, *errors = (root @ part for root, part in zip(roots, parts, strict=True))
        u = likelihood.plain_shapes(1)
        u[likelihood.shape] = shape.reshape(count, size)
        likelihood.at(y, u, 0)
        rows = [white]
        for b, own in enumerate(sizes):
            counts, widths, pulsed = likelihood.bands.bins[b, [COUNTS, WIDTHS, PULSED]][:, real[b]]
            expected = np.exp(likelihood.actual(y, u)[0, b, BACKGROUND]) * widths
            expected += pulsed * np.exp(errors[groups.index(own)])
            excess = np.maximum(expected - counts + xlogy(counts, counts / expected), 0)
            rows.append(np.sign(counts - expected) * np.sqrt(2 * excess / scales[b, real[b]]))
        return np.concatenate(rows)

    start = np.zeros(sum(map(len, roots)))
    start[: len(shapes)] = np.linalg.solve(roots[0], found.u[likelihood.shape].ravel())
    best = least_squares(residuals, start, ftol=1e-4)
    widening = np.log(scales * bins[:, PRECISION]).sum()
    dense = 2 * best.cost + np.linalg.slogdet(best.jac.T @ best.jac)[1] + widening
    assert found.values[0] == pytest.approx(dense, abs=1.0)


def test_the_geometrys_curvature_and_slope_foretell_a_small_step():
    likelihood, y = simulated([100, 100])
    likelihood.tolerance = 0.01  # From so far off, the usual one can stop on a plateau.
    start = likelihood.at(y, likelihood.plain_shapes(1), 50)
    [curvature], [downhill], [drifts] = likelihood.linearised(start)
    sizes, axes = np.linalg.eigh(curvature)
    step = 4 * axes[:, -1] / math.sqrt(sizes[-1])
    y = y.copy()
    y[:, likelihood.space.geometric] += step
    moved = likelihood.at(y, start.u + np.tensordot(step, drifts, 1), 50)
    assert moved.cost - start.cost == pytest.approx(16 - 2 * downhill @ step, abs=2)


def test_a_narrow_pulse_gets_a_finer_grid():
    """A coarse one could make it only by the time delay, and so favoured ρ sin ΘA = 1."""
    edges = np.linspace(0, 1, 201)

    def cells(width):
        counts = 100 + 1e4 * np.exp(-(((edges[1:] - 0.5) / width) ** 2) / 2)
        return cells_for([Phaseogram("one", edges, counts)])

    assert cells(0.01) > 2 * cells(0.1)


def test_a_longer_descent_does_not_trade_the_background_for_the_models_error():
    """It did, as that fits the noise, and ended up to 100 higher in -2 ln L."""
    likelihood, y = simulated([100, 100, 100])
    y = likelihood.space.clip(y + np.random.default_rng(0).normal(0, 0.03, (40, y.size)))
    y[:, ERROR] = -0.3
    usual = likelihood.at(y, likelihood.plain_shapes(len(y)))
    likelihood.tolerance = 1e-3
    assert np.max(likelihood.at(y, usual.u, 200).values - usual.values) < 5
