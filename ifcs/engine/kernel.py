"""The decorator for compiled loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, **more: bool) -> Function:
    """Compile on first use, cache on disk, and release the GIL.

    Never `parallel=True`: it aborts the process when two threads call at once. numba notices edits
    only in a kernel's own file, so a kernel calls no kernel of another file.
    """
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **more}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can be written to
        return cast(Function, numba.njit(**options)(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so need not count references. Passing arrays to helpers is then free."""
    return kernel(function, _nrt=False)


def lean_helper(function: Function) -> Function:
    """A part of lean kernels. It is compiled once, and LLVM inlines it in each."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(_nrt=False, forceinline=True, **options)(function))


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(inline="always")(function))
