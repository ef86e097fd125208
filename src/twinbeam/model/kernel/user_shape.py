"""A user's beam shape, which the kernel calls by its address and differentiates numerically."""

import math
from typing import Any

from llvmlite import ir
from numba import types

from twinbeam.model.kernel import node, slot
from twinbeam.model.kernel.compiler import inner, scalar
from twinbeam.model.kernel.simd import intrinsic
from twinbeam.model.kernel.workspace import Array, Workspace

_STEP, _EXTINCT = 1e-7, -1e40


@intrinsic
def _call(_context: Any, address: Any, arguments: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * 5)
        values = [builder.extract_value(args[1], k) for k in range(5)]
        return builder.call(builder.inttoptr(args[0], kind.as_pointer()), values)

    return types.float64(address, arguments), generate


@scalar
def own_offset(x: Array, work: Workspace, ln_angle: float, pivot: float, moved: int) -> float:
    """With one of the shape's own parameters `moved` by a step, or none for -1."""
    a, b = x[slot.OWN] + _STEP * (moved == 0), x[slot.OWN + 1] + _STEP * (moved == 1)
    c = x[slot.OWN + 2] + _STEP * (moved == 2)
    value: float = _call(work.function, (math.exp(ln_angle), math.exp(pivot), a, b, c))
    return value if value > _EXTINCT else _EXTINCT


@inner
def differentiate_own(x: Array, work: Workspace, i: int, pivot: float, index: float) -> None:
    """Set BY_ANGLE and BY_PIVOT at one node, and its slopes by the shape's own parameters."""
    nodes = work.nodes
    ln_angle, here = nodes[node.LN_ANGLE, i], nodes[node.OFFSET, i]
    by_angle = (own_offset(x, work, ln_angle + _STEP, pivot, -1) - here) / _STEP
    nodes[node.BY_ANGLE, i], nodes[node.BY_SHARPNESS, i] = by_angle - index, 0.0
    nodes[node.BY_PIVOT, i] = (own_offset(x, work, ln_angle, pivot + _STEP, -1) - here) / _STEP
    for k in range(slot.SIZE - slot.OWN):
        work.slopes[i, slot.OWN + k] = (own_offset(x, work, ln_angle, pivot, k) - here) / _STEP
