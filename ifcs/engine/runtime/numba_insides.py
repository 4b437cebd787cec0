"""All that the engine assumes about numba beyond its documented interface.

numba lets a failure to read or write its cache end the call of a kernel, so we wrap the two methods that do so. The
inner loops use a private option.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pickle import UnpicklingError
from typing import Any

# Without reference counting a kernel cannot allocate, and can pass arrays to its helpers at no cost.
NO_REFERENCE_COUNTS: dict[str, Any] = {"_nrt": False}


def always_compiled(decorate: Callable[[], Any]) -> Any:
    """Make a kernel with `decorate`, even under NUMBA_DISABLE_JIT, which still holds for the program's own functions.

    The kernels rely on machine integers and an intrinsic, so as plain Python they would fail or count wrongly.
    """
    from numba.core import config
    from numba.core.compiler_lock import global_compiler_lock

    def with_jit(work: Callable[..., Any], *arguments: Any) -> Any:
        with global_compiler_lock:
            before, vars(config)["DISABLE_JIT"] = vars(config)["DISABLE_JIT"], 0
            try:
                return work(*arguments)
            finally:
                vars(config)["DISABLE_JIT"] = before

    kernel = with_jit(decorate)
    kernel.compile = partial(with_jit, kernel.compile)  # numba decorates helpers of its own as it compiles
    return kernel


def with_guarded_cache(kernel: Any) -> Any:
    """Make a kernel work though its cache is cut short, unreadable, or on a full disk."""
    cache = kernel._cache

    def sparing(method: Callable[..., Any]) -> Callable[..., Any]:
        def spared(*arguments: Any) -> Any:
            try:
                return method(*arguments)
            # numba unpickles an old index before it sees that it is old, and a class in it may have moved since.
            except (OSError, EOFError, UnpicklingError, ImportError, AttributeError):
                with suppress(OSError):
                    cache.flush()  # after half a save, the index may name a file of older code
                return None

        return spared

    cache.load_overload, cache.save_overload = sparing(cache.load_overload), sparing(cache.save_overload)
    return kernel
