"""The decorators for compiled loops. numba is slow to import, so it is imported when first needed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial, wraps
from threading import Event
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ifcs.engine.runtime import numba_insides
from ifcs.system.machine import IS_IN_BROWSER

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# A kernel widens a number before it passes it on, or numba would compile the callee for each width and each literal.
widened = cast(Callable[[Any], int], np.int64)

MOST_INTERPRETED = 2_000_000  # entries of an array; beyond that, compiling one kernel is about as quick
_IS_INTERPRETING = ContextVar("is_interpreting", default=False)


def _compiled(function: Function, **options: object) -> Any:
    if IS_IN_BROWSER:  # there is no numba, and the walks that a walkthrough needs are right as plain Python too
        return function
    import numba

    decorator = numba.njit(**{"no_cfunc_wrapper": True, "error_model": "numpy", **options})
    return numba_insides.always_compiled(partial(decorator, function))


def kernel(function: Function, **more: bool) -> Function:
    """Compile on first use, cache on disk, and release the GIL.

    Never `parallel=True`: it aborts the process when two threads call at once. numba notices edits
    only in a kernel's own file, so a kernel calls no kernel of another file.
    """
    try:
        compiled = _compiled(function, cache=True, nogil=True, **more)
    except (RuntimeError, OSError):  # no folder can be written to
        return cast(Function, _compiled(function, nogil=True, **more))
    if not IS_IN_BROWSER:
        numba_insides.guard_cache(compiled)
    return cast(Function, compiled)


def late_kernel(function: Function, plain: Function | None = None) -> Function:
    """Make a kernel that imports numba only when it is called. It cannot call other kernels, or be called by them."""
    compiled = cache(lambda: kernel(function))

    @wraps(function)
    def either(*arguments: Any) -> Any:
        if plain and _IS_INTERPRETING.get() and max(map(np.size, arguments)) <= MOST_INTERPRETED:
            return plain(*arguments)
        return compiled()(*arguments)

    vars(either)["compiled"] = compiled
    return cast(Function, either)


def kernel_or(plain: Function) -> Callable[[Function], Function]:
    """Make a late kernel that runs `plain` in its place on small arrays, inside an `interpreting` block."""
    return partial(late_kernel, plain=plain)


@contextmanager
def interpreting() -> Iterator[None]:
    token = _IS_INTERPRETING.set(True)
    try:
        yield
    finally:
        _IS_INTERPRETING.reset(token)


@contextmanager
def noting_compilation(noted: Event) -> Iterator[None]:
    """Set `noted` if a kernel is compiled within the block, and not merely loaded from disk."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _event: object) -> None:
            noted.set()

        on_end = on_start

    with event.install_listener("numba:compile", Listener()):
        yield


def lean_kernel(function: Function) -> Function:
    """Compile a kernel without reference counting. It cannot allocate, and passes arrays to helpers at no cost."""
    return kernel(function, **numba_insides.NO_REFERENCE_COUNTS)


def lean_routine(function: Function, **more: bool) -> Function:
    """Compile a function that only lean kernels call. It has no entry from Python, which is slow to compile."""
    return cast(Function, _compiled(function, no_cpython_wrapper=True, **numba_insides.NO_REFERENCE_COUNTS, **more))


def lean_helper(function: Function) -> Function:
    """Make a lean routine that LLVM inlines in each caller."""
    return lean_routine(function, forceinline=True)
