"""The record that lies beside the published solution's fits (see docs/formats.md)."""

from dataclasses import dataclass

GEOMETRY = ("rho", "z", "t0", "theta_c_deg", "theta_q_deg", "gamma", "sigma_ver")


@dataclass(frozen=True)
class Errors:
    """1σ by the curvature of the likelihood, in the parameter's own unit."""

    others_free: float
    others_fixed: float


@dataclass(frozen=True)
class Reproduction:
    """What the fit files do not say. All of it is about the beam shape that the paper prefers."""

    pulsar: str
    phase_shift: float
    """What must be added to the paper's phases to give the data's, to about 0.01."""
    searched: list[bool]
    """For each band: whether its shape was searched, with the bridge given to Beam2."""
    released_deviance: float
    """After going downhill with the geometry free too, as the other shape's fit does."""
    released_theta_a_deg: float
    errors: list[dict[str, Errors]]
