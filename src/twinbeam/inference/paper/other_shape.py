"""A fit with the beam shape that the paper does not tabulate, at the paper's viewing angle.

Any such fit limits the paper's preference from above. Where its Appendix A describes one, ours is
held to that description.

Its inputs there are β, θB, θC, and Γ < 0 wherever we see the beam, with 5° or 10% of room where the
paper says only "about"; and the paper's overall ranges of d sin θB and θQ. Its backgrounds are not
inputs, since weights change them. So that cancelling terms do not run away, every such fit keeps Ψ0
within 0.1° to 180°, the size of Γ or λ below 3000, and γ above 1.1.
"""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.polynomial.chebyshev import chebval

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.effort import Effort
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import held_by_limits
from twinbeam.fit.polish import Finisher, at_cell
from twinbeam.fit.result import Minimum
from twinbeam.fit.search.rounds import search
from twinbeam.inference.paper.tables import Published, claimed
from twinbeam.model.parameters import Model, derive
from twinbeam.model.working import Working, from_working, is_storable

_SEARCH = Effort(4, 2e4, 4e4, refined_cells=1, other_minima=0)
_SEED = 0
_RADIUS_DEG, _LARGEST_INDEX, _LIMITS = (0.1, 180), 3000, {"gamma": (1.1, 100)}
"""Wide enough for fits that describe the counts. Without them, cancelling terms run away."""
_ABOUT = {"sharpness": 0.1, "theta_b_deg": 5, "theta_c_deg": 5}
"""How far a value may lie from one that Appendix A gives only roughly."""
_SEEN = np.linspace(-1, 1, 1001)
"""u, over the range of ε that a turn covers."""


def as_in_appendix(bands: Sequence[Phaseogram], paper: Published, quiet: float) -> Minimum | None:
    """None if Appendix A has no such fit, or the search finds none. Beam1 follows `quiet`."""
    if not (said := claimed("appendix").get(paper.name)):
        return None
    limits = {
        name: (low, high) if low < high else (low - _ABOUT[name], high + _ABOUT[name])
        for name, (low, high) in said.items()
    }
    low, high = limits["theta_b_deg"]
    heights = np.outer(claimed("rho"), 1 / np.tan(np.radians([low, high])))
    limits["z"] = heights.min(), heights.max()
    # The paper states these of all its fits. They keep the three bands in one family.
    limits |= {name: tuple(claimed(name)) for name in ("rho", "theta_q_deg")}

    def admits(x: Working) -> bool:
        if not _is_tame("plsec", x):
            return False
        site = derive(from_working(x, "plsec"), paper.theta_a_deg)
        return low <= site.theta_b_deg <= high and chebval(_SEEN, x.index).max() < 0

    held = partial(held_by_limits, limits | _LIMITS)
    lands = [Landscape(data, "plsec", held, quiet=quiet, admits=admits) for data in bands]
    return _search(lands, paper.theta_a_deg)


def any_fit(bands: Sequence[Phaseogram], model: Model, theta_a_deg: float) -> Minimum | None:
    """A tame one, if there is any."""
    held, admits = partial(held_by_limits, _LIMITS), partial(_is_tame, model)
    tame = _search([Landscape(data, model, held, admits=admits) for data in bands], theta_a_deg)
    return tame or _search([Landscape(data, model) for data in bands], theta_a_deg)


def _is_tame(model: Model, x: Working) -> bool:
    low, high = _RADIUS_DEG
    if not is_storable(x, model) or np.abs(chebval(_SEEN, x.index)).max() > _LARGEST_INDEX:
        return False
    return low <= from_working(x, model).psi0_deg <= high


def _search(lands: Sequence[Landscape], theta_a_deg: float) -> Minimum | None:
    with ThreadPoolExecutor(1) as pool:
        finds = search(lands, _SEARCH, _SEED, pool, grid=(math.radians(theta_a_deg),))
        return Finisher(lands, pool).finish(at_cell(finds.pooled, 0), keep_theta_a=True)
