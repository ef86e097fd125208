"""Quadratic penalties, which draw quantities towards values while the deviance is minimised.

Each adds r² to the deviance, where r = a·x + c ln(F/G) + constant. F is the flux of some beams, and
G that of the others. The fluxes have a term of their own since no linear function of x follows
them for long.
"""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.binning import first_seen
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.workspace import Array, Works, Workspace

_FAINTEST = 1e-30


class Penalty(NamedTuple):
    residuals: Array
    """Each r at the present x. A descent keeps them up to date."""
    slopes: Array
    """A row a for each."""
    by_flux: float = 0.0
    """c."""
    beams: Array = np.zeros(4)
    """1 for each beam that counts towards F, and else 0."""
    constants: Array = np.zeros(0)
    """Scratch space, which `BandLikelihood.descend` supplies."""


@scalar
def _last_node(work: Workspace, side: int) -> int:
    return (side + 1) * work.points - 2 - first_seen(work)


@inner
def _fluxes(works: Works, penalty: Penalty) -> tuple[float, float]:
    inside = outside = _FAINTEST
    for beam in range(2 * len(works)):
        work = works[beam // 2]
        flux = work.nodes[node.AREA, _last_node(work, beam % 2)]
        inside += flux * penalty.beams[beam]
        outside += flux * (1 - penalty.beams[beam])
    return inside, outside


@inner
def residual(k: int, x: Array, works: Works, penalty: Penalty) -> float:
    """The kth r, with x's model in the workspaces."""
    total = penalty.constants[k]
    for i in range(x.size):
        total += penalty.slopes[k, i] * x[i]
    if penalty.by_flux != 0.0:
        inside, outside = _fluxes(works, penalty)
        total += penalty.by_flux * math.log(inside / outside)
    return total


@inner
def add_penalty(works: Works, penalty: Penalty, fisher: Array, row: Array) -> None:
    """Add each to `fisher` as one more measurement, after `differentiate`. `row` is scratch."""
    size, width = penalty.slopes.shape[1], works[0].width
    for k in range(penalty.residuals.size):
        for i in range(size):
            row[i] = penalty.slopes[k, i]
        row[size] = -penalty.residuals[k]
        inside, outside = _fluxes(works, penalty)
        for beam in range(2 * len(works)):
            work, first = works[beam // 2], width * (beam // 2)
            last = _last_node(work, beam % 2)
            weight = penalty.by_flux / (inside if penalty.beams[beam] else -outside)
            for i in range(width):
                if not slot.RATE_SIZE <= i < slot.PAPERS_SIZE:
                    row[first + i] += weight * work.areas[last, i]
            row[first + slot.ECCENTRICITY] += weight * work.nodes[node.AREA_BY_ECCENTRICITY, last]
        for i in range(size + 1):
            for j in range(i + 1):
                fisher[i, j] += row[i] * row[j]
