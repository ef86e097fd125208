"""The paper's equations in NumPy, as parts from which to build a variant (docs/own_models.md).

Angles whose names end in ``_deg`` are in degrees. Times are phases, in turns. Equation numbers are
those of Yeung, Khangulyan & Saito (2025), MNRAS, arXiv:2507.03349.
"""

from twinbeam.model.equations import (
    axis_angle,
    beam_rate,
    expected_counts,
    inverse_doppler,
    ln_count_rate,
    pulsar_phase,
)
from twinbeam.model.parameters import BandParameters

__all__ = [
    "BandParameters",
    "axis_angle",
    "beam_rate",
    "expected_counts",
    "inverse_doppler",
    "ln_count_rate",
    "pulsar_phase",
]
