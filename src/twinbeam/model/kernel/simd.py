"""Short rows of a matrix held in vector registers.

The Jacobian's inner loops run over some twenty parameters: too few for Numba's loop vectoriser,
which spends longer on its checks than on the sums. LLVM maps these types to whichever vector
instructions the processor has. Nothing here checks bounds.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

# Type checkers misread the signature of an intrinsic, whose first argument Numba supplies.
intrinsic: Any = extending.intrinsic


class _Lanes(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"Lanes({width})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(ir.DoubleType(), lanes.width))


def _address(context: Any, builder: Any, signature: Any, args: Any, lanes: _Lanes) -> Any:
    """Point at matrix[row, column], which are the first three arguments."""
    matrix = context.make_array(signature.args[0])(context, builder, args[0])
    first = cgutils.get_item_pointer(context, builder, signature.args[0], matrix, args[1:3])
    return builder.bitcast(first, context.get_value_type(lanes).as_pointer())


def _fuse(builder: Any, first: Any, second: Any, addend: Any) -> Any:
    kind = first.type
    name = f"v{kind.count}f64" if isinstance(kind, ir.VectorType) else "f64"
    signature = ir.FunctionType(kind, [kind] * 3)
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.fmuladd.{name}")
    return builder.call(function, [first, second, addend])


@intrinsic
def fused(_context: Any, first: Any, second: Any, addend: Any) -> Any:
    """Return first * second + addend, in one instruction where the processor has it."""

    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return _fuse(builder, *args)

    return types.float64(types.float64, types.float64, types.float64), generate


def _multiply_add(builder: Any, values: Any, factor: Any, total: Any) -> Any:
    first = builder.insert_element(ir.Constant(values.type, None), factor, ir.IntType(32)(0))
    everywhere = ir.Constant(ir.VectorType(ir.IntType(32), values.type.count), None)
    return _fuse(builder, values, builder.shuffle_vector(first, first, everywhere), total)


@intrinsic(prefer_literal=True)
def zeros(_context: Any, width: Any) -> Any:
    """Make `width` zeros; the width must be a constant."""
    if not isinstance(width, types.IntegerLiteral):
        return None
    lanes = _Lanes(width.literal_value)

    def generate(context: Any, _builder: Any, _signature: Any, _args: Any) -> Any:
        return ir.Constant(context.get_value_type(lanes), None)

    return lanes(width), generate


@intrinsic
def add_row(_context: Any, matrix: Any, row: Any, column: Any, factor: Any, total: Any) -> Any:
    """Return total + factor * matrix[row, column : column + width]."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = builder.load(_address(context, builder, signature, args, total), align=8)
        return _multiply_add(builder, values, args[3], args[4])

    return total(matrix, types.intp, types.intp, types.float64, total), generate


@intrinsic
def store(_context: Any, matrix: Any, row: Any, column: Any, values: Any) -> Any:
    """Set matrix[row, column : column + width] = values."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[3], _address(context, builder, signature, args, values), align=8)
        return context.get_dummy_value()

    return types.void(matrix, types.intp, types.intp, values), generate


@intrinsic
def add_lanes(_context: Any, values: Any, factor: Any, total: Any) -> Any:
    """Return total + factor * values."""

    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return _multiply_add(builder, *args)

    return total(values, types.float64, total), generate
