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
    """What the fit files do not say."""

    pulsar: str
    phase_shift: float
    """What must be added to the paper's phases to give the data's, to about 0.01."""
    searched: list[bool]
    """For each band: whether the paper's shape was searched. Only an older file says so."""
    released_deviance: float
    """After going downhill from the tables, with every parameter free."""
    released_theta_a_deg: float
    errors: list[dict[str, Errors]]
    as_in_appendix: bool = False
    """Whether the other shape's fit is held to what Appendix A states."""
