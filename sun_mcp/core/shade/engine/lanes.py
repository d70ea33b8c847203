"""Arithmetic on 16 numbers at once, for compiled code.

Numba finds vector instructions only in long, plain loops. This gives it a type that always uses
them, as wide as the processor has. Lanes are added, subtracted and multiplied, with each other or
with one number, and `abs` takes them too. The functions here exist only in compiled code.
"""

import operator
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import lower_builtin, models, register_model

LANES = 16
_Function = TypeVar("_Function", bound=Callable[..., Any])
_JIT = partial(numba.njit, nogil=True, error_model="numpy", forceinline=True, _nrt=False)
_SOURCE_CRC = zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))


def inlined(function: _Function) -> _Function:
    """Make a function that allocates nothing into a part of those that call it in compiled code."""
    return _JIT(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)  # type: ignore[no-any-return]


def compiled(function: _Function) -> _Function:
    """Compile a function that allocates nothing, to run outside Python's lock.

    Numba caches the code beside the package, or else in the user's cache folder. It would not see
    a change to another of the engine's files, so their checksum goes into the cache's name.
    """
    function.__qualname__ += f"_{_SOURCE_CRC:x}"
    try:
        return _JIT(function, cache=True)  # type: ignore[no-any-return]
    except RuntimeError:  # Neither folder can be written to, so each process compiles it.
        return _JIT(function)  # type: ignore[no-any-return]


def load(array: Any, row: int) -> Any:
    """Return one row of an array that is 16 wide."""


def store(array: Any, row: int, lanes: Any) -> Any:
    """Round lanes to single precision, and put them in one row of an array."""


def positive(lanes: Any) -> Any:
    """Return a mask with a bit set for each lane that is above zero."""


def sign(lanes: Any) -> Any:
    """Return 1 or -1 in each lane."""


def first_of(mask: int) -> Any:
    """Return the lane of a mask's lowest bit."""


def count_of(mask: int) -> Any:
    """Count the bits that are set in a mask."""


class _Lanes(numba.types.Type):  # type: ignore[misc]
    """Numba's name for 16 numbers of one type."""

    def __init__(self, number: Any, in_llvm: Any) -> None:
        super().__init__(f"Lanes({number})")
        self.array, self.vector = number[:, ::1], ir.VectorType(in_llvm, LANES)


def _define(function: Any, signature: Any, emit: Callable[..., Any]) -> None:
    """Tell Numba which LLVM instructions `emit` writes for a function of these types."""

    def lower(context: Any, code: Any, _signature: Any, values: Any) -> Any:
        if function in (load, store):  # The array and the row become the row's address.
            data = context.make_array(signature.args[0])(context, code, values[0]).data
            rows = code.bitcast(data, signature.return_type.vector.as_pointer())
            values = code.gep(rows, [values[1]]), *values[2:]
        return emit(code, *values)

    templates.infer_global(function)(templates.make_concrete_template("", function, [signature]))
    lower_builtin(function, *signature.args)(lower)


def _arithmetic(instruction: str, vector: Any, code: Any, *values: Any) -> Any:
    def spread(number: Any) -> Any:
        first = code.insert_element(vector(None), code.fptrunc(number, vector.element), _I32(0))
        return code.shuffle_vector(first, first, ir.VectorType(_I32, LANES)(None))

    lanes = [value if value.type == vector else spread(value) for value in values]
    # "contract" lets a product and a sum become one instruction.
    return getattr(code, instruction)(*lanes, flags=["contract"])


def _llvm(name: str, code: Any, *values: Any) -> Any:
    signature = ir.FunctionType(values[0].type, [value.type for value in values])
    function = cgutils.get_or_insert_function(code.module, signature, f"llvm.{name}.v{LANES}f64")
    return code.call(function, values)


def _positive(code: Any, lanes: Any) -> Any:
    is_above = code.fcmp_ordered(">", lanes, lanes.type(None))
    return code.zext(code.bitcast(is_above, ir.IntType(LANES)), ir.IntType(64))


def _store(code: Any, row: Any, lanes: Any) -> Any:
    code.store(rounded := code.fptrunc(lanes, _SINGLES.vector), row, align=4)
    return rounded


_I32, _INT, _NUMBER = ir.IntType(32), numba.int64, numba.float64
_SINGLES, _DOUBLES = _Lanes(numba.float32, ir.FloatType()), _Lanes(_NUMBER, ir.DoubleType())
register_model(_Lanes)(lambda manager, lanes: models.PrimitiveModel(manager, lanes, lanes.vector))
for _lanes in (_SINGLES, _DOUBLES):
    for _name in ("add", "sub", "mul"):
        _emit = partial(_arithmetic, f"f{_name}", _lanes.vector)
        for _pair in ((_lanes, _lanes), (_lanes, _NUMBER), (_NUMBER, _lanes)):
            _define(getattr(operator, _name), _lanes(*_pair), _emit)
    _define(positive, _INT(_lanes), _positive)
    _define(load, _lanes(_lanes.array, _INT), lambda code, row: code.load(row, align=4))
_define(store, _SINGLES(_SINGLES.array, _INT, _DOUBLES), _store)
_define(abs, _DOUBLES(_DOUBLES), partial(_llvm, "fabs"))
_define(sign, _DOUBLES(_DOUBLES), lambda code, to: _llvm("copysign", code, to.type(1.0), to))
_define(first_of, _INT(_INT), lambda code, mask: code.cttz(mask, cgutils.true_bit))
_define(count_of, _INT(_INT), lambda code, mask: code.ctpop(mask))
