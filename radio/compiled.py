"""How the loops of this package are compiled to machine code and kept on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import config
from numba.extending import intrinsic as _intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# What lets sums and maxima use vector instructions. Infinities keep their meaning.
_VECTOR_MATH = {"nnan", "nsz", "reassoc", "contract", "arcp"}


def compiled(function: Function) -> Function:
    """Compile on first use, without the GIL. The function must never be given a NaN."""
    return _compile(function, fastmath=_VECTOR_MATH)


def compiled_strictly(function: Function) -> Function:
    """The same, with IEEE arithmetic throughout: for code that looks for NaN."""
    return _compile(function, fastmath=False)


def intrinsic(definition: Callable[..., Any]) -> Callable[..., Any]:
    """An operation written in LLVM's own terms, which only compiled code can call."""
    return _intrinsic(definition)


@intrinsic
def greater(_typing: Any, _a: Any, _b: Any) -> Any:
    """`max` for compiled loops. The built-in one keeps a loop from using vector instructions."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        kind = ir.FunctionType(double, [double, double])
        maximum = builder.module.declare_intrinsic("llvm.maxnum", [double], kind)
        return builder.call(maximum, arguments, fastmath=("nnan", "nsz"))

    return numba.float64(numba.float64, numba.float64), emit


def _compile(function: Function, fastmath: set[str] | bool) -> Function:
    settings: Any = config
    configured = settings.CACHE_DIR
    settings.CACHE_DIR = str(Path(configured or _PACKAGE / "__pycache__") / _CACHE_NAME)
    try:
        options = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=fastmath)
        return cast(Function, options(function))
    finally:
        settings.CACHE_DIR = configured


def _digest_of_compiled_sources() -> str:
    sources = (path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    return hashlib.sha256(b"".join(s for s in sources if b"@compiled" in s)).hexdigest()[:16]


_PACKAGE = Path(__file__).parent
# numba notices a change to a function's own file, but not to the functions it calls. Naming the
# cache after all of them keeps an upgrade from running yesterday's equations.
_CACHE_NAME = f"kernels-{_digest_of_compiled_sources()}"
