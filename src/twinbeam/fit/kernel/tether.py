"""A spring that draws one quantity towards a value while a descent minimises the deviance.

Its stretch is r = a·x + c ln(F/G) - b, and r² is added to the deviance. F is the flux of the beams
that are `tethered`, and G that of the others. The fluxes have a term of their own since no linear
function of x follows them for long. The problem's `springs` are further ones, without that term.
"""

import math

from twinbeam.fit.kernel import problem as of
from twinbeam.fit.kernel.problem import Problem
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.binning import first_seen
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.layout import SIZE, Array, Works, Workspace

BY_FLUX, LENGTH = -2, -1
"""Where c and b follow a, in the problem's TETHER."""
_FAINTEST = 1e-30


@scalar
def _last_node(work: Workspace, side: int) -> int:
    return (side + 1) * work.points - 2 - first_seen(work)


@inner
def _fluxes(works: Works, problem: Problem) -> tuple[float, float]:
    inside = outside = _FAINTEST
    for beam in range(2 * len(works)):
        work = works[beam // 2]
        flux = work.nodes[at.AREA, _last_node(work, beam % 2)]
        inside += flux * problem.tethered[beam]
        outside += flux * (1 - problem.tethered[beam])
    return inside, outside


@inner
def stretch(x: Array, works: Works, problem: Problem) -> float:
    """r, after `predict`. It is 0 without a tether."""
    tether = problem.vectors[of.TETHER]
    total = -tether[LENGTH]
    for i in range(x.size):
        total += tether[i] * x[i]
    if tether[BY_FLUX] != 0.0:
        inside, outside = _fluxes(works, problem)
        total += tether[BY_FLUX] * math.log(inside / outside)
    problem.stretch[0] = total
    return total


@inner
def add_tension(x: Array, works: Works, problem: Problem) -> None:
    """Add the spring to FISHER as one more measurement, after `differentiate`."""
    tether, row, size = problem.vectors[of.TETHER], problem.vectors[of.PULL], x.size
    row[size] = -stretch(x, works, problem)
    if row[size] == 0.0:
        return
    for i in range(size):
        row[i] = tether[i]
    inside, outside = _fluxes(works, problem)
    for beam in range(2 * len(works)):
        work, first = works[beam // 2], x.size // len(works) * (beam // 2)
        last = _last_node(work, beam % 2)
        weight = tether[BY_FLUX] / (inside if problem.tethered[beam] else -outside)
        for i in range(x.size // len(works)):
            if not at.RATE_SIZE <= i < SIZE:
                row[first + i] += weight * work.areas[last, i]
        row[first + at.ECCENTRICITY] += weight * work.nodes[at.AREA_BY_ECCENTRICITY, last]
    for i in range(size + 1):
        for j in range(i + 1):
            problem.matrices[of.FISHER, i, j] += row[i] * row[j]


@scalar
def _extension(x: Array, springs: Array, k: int) -> float:
    total = -springs[k, x.size]
    for i in range(x.size):
        total += springs[k, i] * x[i]
    return total


@inner
def spring_energy(x: Array, problem: Problem) -> float:
    total = 0.0
    for k in range(problem.springs.shape[0]):
        total += _extension(x, problem.springs, k) ** 2
    return total


@inner
def add_springs(x: Array, problem: Problem) -> None:
    """Add each of the `springs` to FISHER as one more measurement."""
    springs, fisher = problem.springs, problem.matrices[of.FISHER]
    for k in range(springs.shape[0]):
        extension = _extension(x, springs, k)
        for i in range(x.size):
            fisher[x.size, i] -= extension * springs[k, i]
            for j in range(i + 1):
                fisher[i, j] += springs[k, i] * springs[k, j]
