"""How much of the light comes from where physics would least expect it."""

import numpy as np

from twinbeam.model import equations
from twinbeam.model.parameters import BandParameters, Model

_PHASES = (np.arange(256) + 0.5) / 256


def unlikely_shares(band: BandParameters, theta_a_deg: float, model: Model) -> dict[str, float]:
    """Of the pulsed counts: from beams that point away (ψ > 90°), or receding sites (γε > 1)."""
    ln_rates, away, receding = [], [], []
    for _, pair, beam in equations.beams_of(band):
        t_psr = equations.pulsar_phase(_PHASES, pair, theta_a_deg, beam)
        ln_rates.append(equations.ln_rate_at(t_psr, pair, theta_a_deg, model, beam))
        away.append(equations.axis_angle(t_psr, pair, theta_a_deg, beam) > 90)
        receding.append(pair.gamma * equations.inverse_doppler(t_psr, pair, theta_a_deg, beam) > 1)
    weights = np.exp(np.clip(np.array(ln_rates) - max(np.max(ln_rates), -1e300), -700, 0))
    return {
        "away_share": float(np.average(away, weights=weights)),
        "receding_share": float(np.average(receding, weights=weights)),
    }
