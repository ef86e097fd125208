"""The places of a pair of beams' working parameters in the kernel's vector.

Angles are in radians. u is ln ε scaled to [-1, 1] over a turn, and the polynomials of the paper
are Chebyshev series in u. Outside the kernels, `twinbeam.model.working` gives them by name.
"""

from typing import Any

import numpy as np

from twinbeam.model.table import ADDED

# Parameters on which ln C(E) depends.
THETA_A, THETA_C, THETA_Q, SPEED = range(4)
PIVOT = 4  # 3 coefficients of the ln ψ at which the shape turns over
LN_SHARPNESS = 7
NORM = 8  # 5 coefficients of ln N; ln C is linear in these and the next
INDEX = 13  # 4 coefficients of Γ or λ
RATE_SIZE = 17
LINEAR_SIZE = RATE_SIZE - NORM
# Parameters that map E to the observed phase.
ECCENTRICITY = 17  # ρ sin ΘA
ORIGIN = 18  # 2π × the phase at which M = 0 for Beam1
LAG = 19  # Beam2's origin less Beam1's, less π: -2 z cos ΘA
SPREAD = 20  # (σver cos ΘA / 2)²; the profile is even in the sub-beams' shift
BACKGROUND = 21
PAPERS_SIZE = 22
# What the extensions and a user's shape add. ln C(E) depends on these as well.
OF_ADDED = {row.name: PAPERS_SIZE + k for k, row in enumerate(ADDED)}
OWN = PAPERS_SIZE + len(ADDED)  # 3 parameters of a user's shape, each from 0 to 1 over its range
SIZE = OWN + 3


def scale_of_u(speed: Any, theta_a: Any) -> tuple[Any, Any]:
    """ln γε at u = 0, and its rise from there to u = 1."""
    b = speed * np.sin(theta_a)
    return -0.5 * np.log1p(-b * b), np.arctanh(b)
