"""Section 2 of Yeung, Khangulyan & Saito (2025) in plain NumPy, with docs/extensions.md.

This form is the authority: the compiled kernel is tested against it, and every stored deviance
comes from it. A second pair of beams obeys the same equations, and its counts add to the first's.
Angles whose names end in `_deg` are in degrees, and others in radians. Times are phases, in turns.

References
----------
.. [1] Yeung, Khangulyan & Saito (2025), MNRAS, arXiv:2507.03349. Equation numbers are its own.
.. [2] Yeung & Saito (2026), arXiv:2604.28000.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray

from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.user_shapes import OWN_SHAPES

Array = NDArray[np.float64]

BEAMS = (1, 2)
SUB_BEAMS = 3
"""The paper's number. They are evenly spaced over the height `sigma_ver`."""


def beams_of(band: BandParameters) -> list[tuple[int, BandParameters, int]]:
    """Each beam's number, its pair, and which `beam` of that pair it is."""
    return [(2 * k + beam, pair, beam) for k, pair in enumerate(band.pairs) for beam in BEAMS]


def solve_kepler(mean_anomaly: Array, eccentricity: float) -> Array:
    """Solve M = E - e sin E for M in (-π, π], taking the root that has the sign of M.

    E - e sin E is convex on [0, π], so Newton's method from a start above the outer root descends
    on it and cannot overshoot, even where e exceeds 1.
    """
    target = np.abs(mean_anomaly).ravel()
    starts = np.linspace(0, np.pi, max(1025, target.size // 8))
    reached, slopes = starts - eccentricity * np.sin(starts), 1 - eccentricity * np.cos(starts)
    above = np.searchsorted(np.maximum.accumulate(reached[:-1]), target, side="right")
    anomaly = starts[above] - (reached[above] - target) / np.maximum(slopes[above], 1e-300)
    moving = np.arange(target.size)
    while moving.size:
        guess = anomaly[moving]
        excess = guess - eccentricity * np.sin(guess) - target[moving]
        step = excess / np.maximum(1 - eccentricity * np.cos(guess), 1e-300)
        anomaly[moving] = guess - step
        moving = moving[step > 1e-7]
    return np.copysign(anomaly.reshape(mean_anomaly.shape), mean_anomaly)


def phase_zero(band: BandParameters, theta_a_deg: float) -> float:
    """k of the time delay (eq. 2), in turns."""
    theta_a = np.radians(theta_a_deg)
    return float(band.t0 - (band.z * np.cos(theta_a) - band.rho * np.sin(theta_a)) / (2 * np.pi))


def pulsar_phase(
    t_det: Array, band: BandParameters, theta_a_deg: float, beam: int, height: float = 0.0
) -> Array:
    """Invert the time delay (eq. 2).

    2π(t_det - t_psr - k) = ±(z cos ΘA - ρ sin ΘA cos 2π t_psr), for Beam1 and Beam2. With
    E = 2π t_psr + π/2 (and π more for Beam2) this is Kepler's equation, with e = ρ sin ΘA.

    Parameters
    ----------
    t_det : ndarray
        Phases of arrival, in turns.
    band, theta_a_deg, beam
        As in `axis_angle`.
    height : float
        Of the emitting point above the site's middle, in units of `sigma_ver`.

    Returns
    -------
    ndarray
        t_psr, the star's phase at emission, in turns.
    """
    theta_a = np.radians(theta_a_deg)
    eccentricity = band.rho * np.sin(theta_a)
    k = phase_zero(band, theta_a_deg)
    sign, quarter_turns = (1, 1) if beam == 1 else (-1, 3)
    vertical_delay = sign * (band.z + height * band.sigma_ver) * np.cos(theta_a)
    mean_anomaly = 2 * np.pi * (t_det - k) - vertical_delay + quarter_turns * np.pi / 2
    mean_anomaly = np.pi - (np.pi - mean_anomaly) % (2 * np.pi)
    return solve_kepler(mean_anomaly, eccentricity) / (2 * np.pi) - quarter_turns / 4


def _ln_boost(t_psr: Array, band: BandParameters, theta_a_deg: float, beam: int) -> Array:
    """ln γε, on which the extensions depend. It is 0 where the site moves across our view."""
    return np.log(band.gamma * inverse_doppler(t_psr, band, theta_a_deg, beam))


def axis_direction(
    t_psr: Array, band: BandParameters, theta_a_deg: float, beam: int
) -> tuple[Array | float, Array | float]:
    """θC and θQ in radians, for the photons that we see from this moment."""
    moves = band.theta_c_slope_deg or band.theta_q_slope_deg
    w = _ln_boost(t_psr, band, theta_a_deg, beam) if moves else 0.0
    return (
        np.radians(band.theta_c_deg + band.theta_c_slope_deg * w),
        np.radians(band.theta_q_deg + band.theta_q_slope_deg * w),
    )


def _towards_us(
    t_psr: Array, theta_a_deg: float, tilt: Array | float, lead: Array | float
) -> Array:
    """The cosine between the line of sight and a direction that turns with the star."""
    theta_a = np.radians(theta_a_deg)
    swing = np.cos(2 * np.pi * t_psr + lead) * np.sin(tilt) * np.sin(theta_a)
    return swing - np.cos(tilt) * np.cos(theta_a)


def axis_angle(t_psr: Array, band: BandParameters, theta_a_deg: float, beam: int) -> Array:
    """ψ, between a beam's axis and the line of sight (eq. 1).

    For Beam1, cos ψ = cos(2π t_psr + θQ) sin θC sin ΘA - cos θC cos ΘA. Beam2 has 180° - ψ.

    Parameters
    ----------
    t_psr : ndarray
        The star's phase at emission, in turns.
    band : BandParameters
        One pair of beams.
    theta_a_deg : float
        ΘA, between the spin axis and the line of sight, in degrees.
    beam : {1, 2}
        Which of the pair.

    Returns
    -------
    ndarray
        ψ, in degrees.
    """
    cos_psi = _towards_us(t_psr, theta_a_deg, *axis_direction(t_psr, band, theta_a_deg, beam))
    psi = np.degrees(np.arccos(np.clip(cos_psi, -1, 1)))
    return psi if beam == 1 else 180 - psi


def _ellipse_stretch(t_psr: Array, band: BandParameters, theta_a_deg: float, beam: int) -> Array:
    """What ψ is multiplied by, to make an ellipse of the same area as the circle."""
    theta_a, (theta_c, theta_q) = (
        np.radians(theta_a_deg),
        axis_direction(t_psr, band, theta_a_deg, beam),
    )
    turn = 2 * np.pi * t_psr + theta_q
    towards_theta_c = np.cos(theta_c) * np.cos(turn) * np.sin(theta_a) + np.sin(theta_c) * np.cos(
        theta_a
    )
    apart = np.arctan2(-np.sin(turn) * np.sin(theta_a), towards_theta_c) - np.radians(
        band.orientation_deg
    )
    w = _ln_boost(t_psr, band, theta_a_deg, beam)
    ratio = np.exp(band.ln_axis_ratio + band.ln_axis_ratio_slope * w)
    return np.sqrt(np.cos(apart) ** 2 / ratio + np.sin(apart) ** 2 * ratio)


def inverse_doppler(t_psr: Array, band: BandParameters, theta_a_deg: float, beam: int) -> Array:
    """ε = E_psr / E_det (eq. 5).

    1/ε = γ [1 ± (v/c) (cos(2π t_psr + θN) sin θM sin ΘA - cos θM cos ΘA)], for Beam1 and Beam2 [2].
    The paper's sites turn with the star, and have θM = θN = 90°.

    Parameters
    ----------
    t_psr, band, theta_a_deg, beam
        As in `axis_angle`.

    Returns
    -------
    ndarray
        ε, which has no unit.
    """
    approach = _towards_us(t_psr, theta_a_deg, *np.radians([band.theta_m_deg, band.theta_n_deg]))
    return 1 / (band.gamma * (1 + band.speed * (approach if beam == 1 else -approach)))


def _plsec(ln_psi: Array, index: Array, ln_radius: Array, sharpness: float) -> Array:
    """ln of ψ^-Γ exp[-(ψ/Ψc)^β] (eq. 8)."""
    return -index * ln_psi - np.exp(sharpness * (ln_psi - ln_radius))


def _mlp(ln_psi: Array, index: Array, ln_radius: Array, sharpness: float) -> Array:
    """ln of ψ^(λ sgn(w) |w|^ζ), where w = ln(Ψp^(ζ+1) / ψ) (eq. 12)."""
    w = (sharpness + 1) * ln_radius - ln_psi
    return index * np.sign(w) * np.abs(w) ** sharpness * ln_psi


_LN_SHAPES: dict[Model, Callable[..., Array]] = {
    "plsec": _plsec,
    "mlp": _mlp,
}


def ln_count_rate(psi_deg: Array, epsilon: Array, band: BandParameters, model: Model) -> Array:
    """ln C(ψ, ε) of one beam (eqs. 8 to 14). C's factors overflow, so it stays a logarithm.

    Parameters
    ----------
    psi_deg : ndarray
        ψ, in degrees, which is also its unit in the shapes' powers and logarithms.
    epsilon : ndarray
        ε. ln N, the index and ln Ψ are polynomials in ln ε.
    band, model
        As in `expected_counts`.

    Returns
    -------
    ndarray
        ln C, with C in counts per bin of the mean width.
    """
    x = np.log(epsilon)
    ln_norm = polyval(x, (band.ln_n0, *band.eta))
    index = polyval(x, band.index)
    ln_radius = polyval(x, (np.log(band.psi0_deg), *band.alpha))
    ln_psi = np.log(np.maximum(psi_deg, 1e-300))
    with np.errstate(over="ignore"):
        if model in OWN_SHAPES:
            own = OWN_SHAPES[model].function(np.exp(ln_psi), np.exp(ln_radius), *band.own)
            return ln_norm - index * ln_psi + np.fmax(own, -np.inf)
        return ln_norm + _LN_SHAPES[model](ln_psi, index, ln_radius, band.sharpness)


def ln_rate_at(
    t_psr: Array, band: BandParameters, theta_a_deg: float, model: Model, beam: int
) -> Array:
    """ln C of the light that leaves a beam's site at this phase of the star."""
    where = t_psr, band, theta_a_deg, beam
    psi = axis_angle(*where)
    if band.ln_axis_ratio or band.ln_axis_ratio_slope:
        psi = psi * _ellipse_stretch(*where)
    return ln_count_rate(psi, inverse_doppler(*where), band, model)


def beam_rate(
    t_det: Array,
    band: BandParameters,
    theta_a_deg: float,
    model: Model,
    beam: int,
    sub_beams: int = SUB_BEAMS,
) -> Array:
    """C of one beam at phases of arrival, in counts per bin: the mean of its sub-beams."""
    rate = np.zeros(np.shape(t_det))
    for height in np.linspace(-0.5, 0.5, sub_beams):
        t_psr = pulsar_phase(t_det, band, theta_a_deg, beam, height)
        with np.errstate(over="ignore"):
            rate += np.exp(ln_rate_at(t_psr, band, theta_a_deg, model, beam))
    return rate / sub_beams


def relative_widths(edges: Array) -> Array:
    """Each bin's width over the mean width. Rates are in counts per bin of the mean width."""
    return np.diff(edges) * (edges.size - 1)


def beam_counts(
    edges: Array,
    band: BandParameters,
    theta_a_deg: float,
    model: Model,
    samples: int = 200,
    sub_beams: int = SUB_BEAMS,
) -> Array:
    """Counts from each beam, of shape (beams, bins). Takes the arguments of `expected_counts`."""
    t_det = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(samples) + 0.5) / samples
    # Short arrays stay in the processor's cache.
    parts = np.array_split(t_det, min(-(-t_det.size // 12_000), len(t_det)))
    rates = [
        np.concatenate(
            [beam_rate(t, pair, theta_a_deg, model, beam, sub_beams).mean(axis=1) for t in parts]
        )
        for _, pair, beam in beams_of(band)
    ]
    return np.array(rates) * relative_widths(edges)


def expected_counts(
    edges: Array,
    band: BandParameters,
    theta_a_deg: float,
    model: Model,
    samples: int = 200,
    sub_beams: int = SUB_BEAMS,
) -> Array:
    """The expectation in each bin: all the beams and the background.

    Parameters
    ----------
    edges : ndarray
        Of the phase bins, in turns. They ascend and span one turn.
    band : BandParameters
        With one or two pairs of beams.
    theta_a_deg : float
        ΘA, in degrees.
    model : str
        The beam shape: "plsec" (eq. 8), "mlp" (eq. 12) or a user's own.
    samples : int
        The points in each bin over which the rate is averaged.
    sub_beams : int
        How many make up each beam.

    Returns
    -------
    ndarray
        Counts, one for each bin.
    """
    beams = beam_counts(edges, band, theta_a_deg, model, samples, sub_beams)
    return beams.sum(axis=0) + band.background * relative_widths(edges)
