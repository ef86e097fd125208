"""Short rows of a matrix held in vector registers.

The Jacobian's inner loops run over some twenty parameters: too few for Numba's loop vectoriser,
which spends longer on its checks than on the sums. LLVM maps these types to whichever vector
instructions the processor has. Nothing here checks bounds.

Against tuples of floats, this saves 40% of a whole fit of the Crab.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

# Type checkers misread the signature of an intrinsic, whose first argument Numba supplies.
intrinsic: Any = extending.intrinsic
_REGISTER = ir.VectorType(ir.DoubleType(), 4)


class _Lanes(types.Type):
    def __init__(self, width: int) -> None:
        self.registers = width // _REGISTER.count
        super().__init__(name=f"Lanes({width})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    """Several short vectors. LLVM would carry one of 20 round a loop as 20 scalars."""

    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        super().__init__(manager, lanes, ir.ArrayType(_REGISTER, lanes.registers))


def _addresses(context: Any, builder: Any, signature: Any, args: Any, lanes: _Lanes) -> list[Any]:
    """Of the vectors from matrix[row, column] on, which are the first three arguments."""
    matrix = context.make_array(signature.args[0])(context, builder, args[0])
    first = cgutils.get_item_pointer(context, builder, signature.args[0], matrix, args[1:3])
    first = builder.bitcast(first, _REGISTER.as_pointer())
    return [cgutils.gep_inbounds(builder, first, k) for k in range(lanes.registers)]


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


def _multiply_add(builder: Any, values: list[Any], factor: Any, total: Any) -> Any:
    first = builder.insert_element(ir.Constant(_REGISTER, None), factor, ir.IntType(32)(0))
    everywhere = ir.Constant(ir.VectorType(ir.IntType(32), _REGISTER.count), None)
    factor = builder.shuffle_vector(first, first, everywhere)
    pairs = zip(values, cgutils.unpack_tuple(builder, total), strict=True)
    return cgutils.pack_array(builder, [_fuse(builder, value, factor, to) for value, to in pairs])


@intrinsic(prefer_literal=True)
def zeros(_context: Any, width: Any) -> Any:
    """Make `width` zeros; the width must be a constant multiple of 4."""
    if not isinstance(width, types.IntegerLiteral):
        return None
    lanes = _Lanes(width.literal_value)

    def generate(context: Any, _builder: Any, _signature: Any, _args: Any) -> Any:
        # Adding -0 changes no number, so LLVM leaves the addition out.
        return context.get_value_type(lanes)([_REGISTER([-0.0] * 4)] * lanes.registers)

    return lanes(width), generate


@intrinsic
def add_row(_context: Any, matrix: Any, row: Any, column: Any, factor: Any, total: Any) -> Any:
    """Return total + factor * matrix[row, column : column + width]."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        places = _addresses(context, builder, signature, args, total)
        return _multiply_add(builder, [builder.load(at, align=8) for at in places], *args[3:])

    return total(matrix, types.intp, types.intp, types.float64, total), generate


@intrinsic
def store(_context: Any, matrix: Any, row: Any, column: Any, values: Any) -> Any:
    """Set matrix[row, column : column + width] = values."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        for k, place in enumerate(_addresses(context, builder, signature, args, values)):
            builder.store(builder.extract_value(args[3], k), place, align=8)
        return context.get_dummy_value()

    return types.void(matrix, types.intp, types.intp, values), generate


@intrinsic
def add_lanes(_context: Any, values: Any, factor: Any, total: Any) -> Any:
    """Return total + factor * values."""

    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return _multiply_add(builder, cgutils.unpack_tuple(builder, args[0]), *args[1:])

    return total(values, types.float64, total), generate


@intrinsic
def dot_row(_context: Any, matrix: Any, row: Any, column: Any, values: Any) -> Any:
    """Return the sum of matrix[row, column : column + width] * values."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        total = _REGISTER([-0.0] * 4)
        for k, place in enumerate(_addresses(context, builder, signature, args, values)):
            own = builder.extract_value(args[3], k)
            total = _fuse(builder, builder.load(place, align=8), own, total)
        a, b, c, d = (builder.extract_element(total, ir.IntType(32)(k)) for k in range(4))
        return builder.fadd(builder.fadd(a, c), builder.fadd(b, d))

    return types.float64(matrix, types.intp, types.intp, values), generate
