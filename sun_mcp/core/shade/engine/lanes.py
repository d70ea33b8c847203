"""Arithmetic on 16 numbers at once, for compiled code.

Numba finds vector instructions only in long, plain loops. This gives it a type that always uses
them, as wide as the processor has. Each function's body says in NumPy what its compiled form does.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import lower_builtin, models, register_model

from sun_mcp.core.units import Floats

LANES = 16
_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile a function that allocates nothing, to run outside Python's lock.

    Numba caches the code beside the package, or else in the user's cache folder.
    """
    options: Any = {"nogil": True, "error_model": "numpy", "forceinline": True, "_nrt": False}
    try:
        return numba.njit(function, cache=True, **options)  # type: ignore[no-any-return]
    except RuntimeError:  # Neither folder can be written to, so each process compiles it.
        return numba.njit(function, **options)  # type: ignore[no-any-return]


def rows_of(count: int, dtype: Any) -> Floats:
    """Make an empty array that is 16 wide, and whose rows do not straddle the cache's lines."""
    spare = np.empty((count + 1) * LANES, dtype)
    start = -spare.ctypes.data % 64 // spare.itemsize
    return spare[start : start + count * LANES].reshape(count, LANES)


def load(array: Floats, row: int) -> Floats:
    """Return one row of an array that is 16 wide."""
    return array[row]  # type: ignore[no-any-return]


def store(array: Floats, row: int, lanes: Floats) -> None:
    """Set one row of an array that is 16 wide."""
    array[row] = lanes


def positive(lanes: Floats) -> int:
    """Return a mask with a bit set for each lane that is above zero."""
    return int((lanes > 0.0) @ (1 << np.arange(LANES)))


def sign(lanes: Floats) -> Floats:
    """Return 1 or -1 in each lane."""
    return np.copysign(1.0, lanes)


def first_of(mask: int) -> int:
    """Return the lane of a mask's lowest bit."""
    return (mask & -mask).bit_length() - 1


def count_of(mask: int) -> int:
    """Count the bits that are set in a mask."""
    return mask.bit_count()


class _Lanes(numba.types.Type):  # type: ignore[misc]
    """Numba's name for 16 numbers of one type."""

    def __init__(self, number: Any, in_llvm: Any) -> None:
        super().__init__(f"Lanes({number})")
        self.array, self.vector = number[:, ::1], ir.VectorType(in_llvm, LANES)


def _define(function: Any, signature: Any, emit: Callable[..., Any]) -> None:
    """Tell Numba which LLVM instructions `emit` writes for a function of these types."""
    typing = templates.make_concrete_template(function.__name__, function, [signature])
    templates.infer_global(function)(typing)

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        if function in (load, store):  # The array and the row become the row's address.
            data = context.make_array(signature.args[0])(context, builder, values[0]).data
            rows = builder.bitcast(data, signature.return_type.vector.as_pointer())
            values = builder.gep(rows, [values[1]]), *values[2:]
        return emit(builder, *values)

    lower_builtin(function, *signature.args)(lower)


def _arithmetic(instruction: str, vector: Any, builder: Any, *values: Any) -> Any:
    def spread(number: Any) -> Any:
        first = builder.insert_element(
            vector(None), builder.fptrunc(number, vector.element), _I32(0)
        )
        return builder.shuffle_vector(first, first, ir.VectorType(_I32, LANES)(None))

    lanes = [value if value.type == vector else spread(value) for value in values]
    # "contract" lets a product and a sum become one instruction.
    return getattr(builder, instruction)(*lanes, flags=["contract"])


def _llvm(name: str, builder: Any, *values: Any) -> Any:
    signature = ir.FunctionType(values[0].type, [value.type for value in values])
    name = f"llvm.{name}.v{LANES}{values[0].type.element.intrinsic_name}"
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def _positive(builder: Any, lanes: Any) -> Any:
    is_above = builder.fcmp_ordered(">", lanes, lanes.type(None))
    return builder.zext(builder.bitcast(is_above, ir.IntType(LANES)), ir.IntType(64))


def _store(builder: Any, row: Any, lanes: Any) -> Any:
    builder.store(rounded := builder.fptrunc(lanes, _SINGLES.vector), row, align=4)
    return rounded


_I32, _INT, _NUMBER = ir.IntType(32), numba.int64, numba.float64
_SINGLES, _DOUBLES = _Lanes(numba.float32, ir.FloatType()), _Lanes(_NUMBER, ir.DoubleType())
register_model(_Lanes)(lambda manager, lanes: models.PrimitiveModel(manager, lanes, lanes.vector))
for _lanes in (_SINGLES, _DOUBLES):
    for _name in ("add", "sub", "mul"):
        for _pair in ((_lanes, _lanes), (_lanes, _NUMBER), (_NUMBER, _lanes)):
            _emit = partial(_arithmetic, f"f{_name}", _lanes.vector)
            _define(getattr(operator, _name), _lanes(*_pair), _emit)
    _define(abs, _lanes(_lanes), partial(_llvm, "fabs"))
    _define(positive, _INT(_lanes), _positive)
    _define(load, _lanes(_lanes.array, _INT), lambda builder, row: builder.load(row, align=4))
_define(store, _SINGLES(_SINGLES.array, _INT, _DOUBLES), _store)
_define(sign, _DOUBLES(_DOUBLES), lambda b, lanes: _llvm("copysign", b, lanes.type(1.0), lanes))
_define(first_of, _INT(_INT), lambda builder, mask: builder.cttz(mask, cgutils.true_bit))
_define(count_of, _INT(_INT), lambda builder, mask: builder.ctpop(mask))
