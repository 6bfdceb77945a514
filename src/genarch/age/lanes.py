"""Vectors of LANES integers for Numba kernels.

LLVM lowers each operation to the widest instructions of the machine (AVX-512, AVX2, NEON). Written
as scalar loops, the same recurrence pays for overlap checks and a scalar tail on every diagonal.
A load or store covers LANES cells of a flat array, and checks no bounds.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 32
_LANE_INDEX = ir.IntType(32)


class Lanes(types.Type):
    """The Numba type of one vector."""

    def __init__(self, dtype: types.Integer) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")

    @property
    def vector(self) -> ir.VectorType:
        return ir.VectorType(ir.IntType(self.dtype.bitwidth), LANES)


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, lanes.vector)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Point at the vector that starts at `array[index]`, the call's first two arguments."""
    array_type = signature.args[0]
    cells = context.make_array(array_type)(context, builder, arguments[0]).data
    cell = builder.gep(cells, [arguments[1]])
    return builder.bitcast(cell, Lanes(array_type.dtype).vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(address, align=1, typ=signature.return_type.vector)

    return Lanes(array.dtype)(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(array, index, values), generate


@intrinsic
def repeat(_: Any, value: Any) -> Any:
    """`value` in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        empty = ir.Constant(signature.return_type.vector, None)
        first = builder.insert_element(empty, arguments[0], _LANE_INDEX(0))
        return builder.shuffle_vector(first, empty, ir.VectorType(_LANE_INDEX, LANES)(None))

    return Lanes(value)(value), generate


@intrinsic
def shift_in(_: Any, before: Any, values: Any) -> Any:
    """`values` moved up one lane, with the last lane of `before` in the first."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        order = ir.VectorType(_LANE_INDEX, LANES)(list(range(LANES - 1, 2 * LANES - 1)))
        return builder.shuffle_vector(*arguments, order)

    return values(before, values), generate


@intrinsic
def add(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, arguments: builder.add(*arguments)


@intrinsic
def maximum(_: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *arguments), *arguments)

    return a(a, b), generate


@intrinsic
def where_equal(_: Any, a: Any, b: Any, equal: Any, unequal: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_signed("==", *arguments[:2]), *arguments[2:])

    return equal(a, b, equal, unequal), generate


@intrinsic
def any_at_least(_: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.icmp_signed(">=", *arguments), ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(a, b), generate


@intrinsic
def look_up(_: Any, table: Any, positions: Any) -> Any:
    """`table[positions]`, lane by lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cells = context.make_array(table)(context, builder, arguments[0]).data
        values = ir.Constant(signature.return_type.vector, None)
        for lane in map(_LANE_INDEX, range(LANES)):
            cell = builder.gep(cells, [builder.extract_element(arguments[1], lane)])
            values = builder.insert_element(values, builder.load(cell), lane)
        return values

    return Lanes(table.dtype)(table, positions), generate
