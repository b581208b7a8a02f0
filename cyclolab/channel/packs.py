"""A number for compiled code that holds eight doubles, one for each of eight systems.

Numba vectorises a loop over lanes too, but tests its arrays for overlap each time and keeps nothing
in registers. A pack is one of LLVM's vectors, which it maps to whatever the processor has. Packs
take + - * /, ``abs``, ``min`` and ``max``. A plain number among them stands for eight copies.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Pack = Any

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_FUSED = ("contract",)


class _PackType(types.Type):  # type: ignore[misc]
    """Numba's type of a pack."""


_PACK = _PackType("Pack")
register_model(_PackType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _spread(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _PACK:
        return value
    double = context.cast(builder, value, kind, types.float64)
    single = builder.insert_element(_VECTOR(None), double, ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), LANES)(None))


def _lanewise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """The code for a call, from what the builder does with its arguments as packs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(signature.args, arguments, strict=True)
        return emit(builder, *(_spread(context, builder, *pair) for pair in pairs))

    return generate


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, a: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64")
        return builder.call(function, [a])

    return emit


def _if_less(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


_OPERATIONS: dict[tuple[Any, ...], Callable[..., Any]] = {
    (operator.add, operator.iadd): lambda builder, a, b: builder.fadd(a, b, flags=_FUSED),
    (operator.sub, operator.isub): lambda builder, a, b: builder.fsub(a, b, flags=_FUSED),
    (operator.mul,): lambda builder, a, b: builder.fmul(a, b, flags=_FUSED),
    (operator.truediv,): lambda builder, a, b: builder.fdiv(a, b),
    (min,): lambda builder, a, b: _if_less(builder, a, b, a, b),
    (max,): lambda builder, a, b: _if_less(builder, b, a, a, b),
}
for _functions, _emit in _OPERATIONS.items():
    for _function in _functions:
        type_callable(_function)(lambda _: lambda a, b: _PACK if _PACK in (a, b) else None)
        for _kinds in ((_PACK, _PACK), (_PACK, types.Number), (types.Number, _PACK)):
            lower_builtin(_function, *_kinds)(_lanewise(_emit))
type_callable(abs)(lambda _: lambda a: _PACK if a == _PACK else None)
lower_builtin(abs, _PACK)(_lanewise(_llvm("fabs")))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, array = signature.args[0], arguments[0]
    i, j = (context.cast(builder, arguments[k], signature.args[k], types.intp) for k in (1, 2))
    place = [i, j, context.get_constant(types.intp, 0)]
    view = context.make_array(kind)(context, builder, array)
    first = cgutils.get_item_pointer(context, builder, kind, view, place)
    return builder.bitcast(first, _VECTOR.as_pointer())


def _load(_: Any, array: Any, i: Any, j: Any) -> Any:
    """``array[i, j, :]``, for a contiguous array whose last axis has the lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _PACK(array, i, j), generate


def _store(_: Any, array: Any, i: Any, j: Any, value: Any) -> Any:
    """``array[i, j, :] = value``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pack = _spread(context, builder, signature.args[3], arguments[3])
        builder.store(pack, _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, i, j, value), generate


load: Callable[[Any, int, int], Pack] = intrinsic(_load)
store: Callable[[Any, int, int, Pack], None] = intrinsic(_store)
pack: Callable[[float], Pack] = intrinsic(lambda _, a: (_PACK(a), _lanewise(lambda _, v: v)))
floor: Callable[[Pack], Pack] = intrinsic(lambda _, a: (_PACK(a), _lanewise(_llvm("floor"))))
if_less: Callable[[Pack, Pack, Pack, Pack], Pack] = intrinsic(
    lambda _, a, b, then, otherwise: (_PACK(a, b, then, otherwise), _lanewise(_if_less))
)
"""In each lane the third argument if the first is below the second, and else the fourth."""
