"""Compiled loops. Each is compiled, or loaded from disk, only when a question first calls it.

Never `parallel=True`: it aborts the process when two threads call at once. numba notices edits only in a kernel's own
file, so a kernel calls no routine of another file. numba is slow to import, so it is imported when first needed.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial, update_wrapper
from pathlib import Path
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ifcs.engine.runtime import numba_insides
from ifcs.model.control import Control
from ifcs.system.caching import cached_property
from ifcs.system.machine import IS_IN_BROWSER

Array = NDArray[Any]
Row = Any  # of a structured array. Passing one compiles far more quickly than passing a tuple of arrays
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])

# A kernel widens a number before it passes it on, or numba would compile the callee for each width and each literal.
widened = cast(Callable[[Any], int], np.int64)

# Work without the compiler is counted in the time that numpy takes for one entry of an array.
MOST_PLAIN_WORK = 2_000_000  # in one call; beyond that, compiling a small kernel is about as quick
PLAIN_WORK_OF_CALL, PLAIN_WORK_OF_LOOP = 2_000, 100
_THREAD = "ifcs-compile"

when_compiling: list[Callable[[], None]] = []  # each is called whenever a kernel turns out not to be on disk
searches_loaded = threading.Event()  # once it is set, even the smallest search uses the kernels


class _NotOnDisk(Exception):
    pass


class Kernel(Generic[Arguments, Result]):
    """A function that is compiled once, cached on disk, and run without the GIL.

    Until it is loaded, `plain` may run in its place on small arrays, at `cost` for each entry.
    """

    plain_work_left: ClassVar[float] = 60_000_000  # for the whole process: about as long as loading numba takes

    def __init__(
        self,
        function: Callable[Arguments, Result],
        plain: Callable[..., Any] | None = None,
        cost: int = 1,
        **more: bool,
    ) -> None:
        self.function, self._plain, self._cost, self._options = function, plain, cost, more
        self.is_loaded = IS_IN_BROWSER
        self._loading: Future[None] | None = None
        self._is_compiling = threading.Event()
        update_wrapper(self, function)

    def __call__(self, *arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        if self._plain and (IS_IN_BROWSER or (not self.is_loaded and self._is_cheap(arguments))):
            return cast(Result, self._plain(*arguments))
        if not self.is_loaded:
            self.load(Control(), *arguments)
        return cast(Result, self.compiled(*arguments))

    def under(self, control: Control, /, *arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        """Call it after a checkpoint. The wait for the compiler can be stopped too."""
        control.checkpoint()
        if not self.is_loaded:
            self.load(control, *arguments)
        return cast(Result, self.compiled(*arguments))

    def load(self, control: Control, *arguments: Any) -> None:
        """Compile it for arguments like these, on a thread of its own. After a failure, the next call tries again."""
        if (loading := self._loading) is None or loading.done():
            # Python waits for this thread at exit, as it must: LLVM can crash if the interpreter ends under it.
            thread = ThreadPoolExecutor(1, _THREAD)
            loading = self._loading = thread.submit(self._load, arguments)
            thread.shutdown(wait=False)
        control.wait_for(loading, self._is_compiling)
        self.is_loaded = True

    @cached_property
    def compiled(self) -> Any:
        if IS_IN_BROWSER:  # there is no numba, and the walks that a walkthrough needs are right as plain Python too
            return self.function
        try:
            return numba_insides.with_guarded_cache(_jitted(self.function, cache=True, nogil=True, **self._options))
        except (RuntimeError, OSError):  # no folder can be written to
            return _jitted(self.function, nogil=True, **self._options)

    def _is_cheap(self, arguments: tuple[Any, ...]) -> bool:
        work = PLAIN_WORK_OF_CALL + self._cost * _most_entries(arguments)
        if work > MOST_PLAIN_WORK:
            return False
        Kernel.plain_work_left -= work
        return Kernel.plain_work_left > 0

    def _load(self, arguments: tuple[Any, ...]) -> None:
        from numba import typeof
        from numba.core import event

        types, own_thread = tuple(map(typeof, arguments)), threading.current_thread()

        class Refusing(event.Listener):  # type: ignore[misc]
            def on_start(self, _event: object) -> None:
                if threading.current_thread() is own_thread:
                    raise _NotOnDisk

            def on_end(self, _event: object) -> None:
                pass

        with suppress(_NotOnDisk), event.install_listener("numba:compile", Refusing()):
            self.compiled.compile(types)
            return
        self._is_compiling.set()
        for tell in list(when_compiling):
            tell()
        from filelock import FileLock

        # If another process is compiling this kernel, wait for it and load what it wrote.
        with ExitStack() as locks:
            if folder := self.compiled.stats.cache_path:
                with suppress(OSError, NotImplementedError):
                    locks.enter_context(FileLock(Path(folder, f"{self.function.__module__}.{self.function.__name__}")))
            self.compiled.compile(types)


def is_compiling() -> bool:
    return any(each.name.startswith(_THREAD) for each in threading.enumerate())


def kernel_or(plain: Callable[..., Any]) -> Callable[[Callable[Arguments, Result]], Kernel[Arguments, Result]]:
    """Make a kernel that has a twin in numpy."""
    return partial(Kernel, plain=plain)


def small_kernel(function: Callable[Arguments, Result]) -> Kernel[Arguments, Result]:
    """Make a kernel of one pass over its arrays, which on small ones runs as plain Python."""
    return Kernel(function, function, PLAIN_WORK_OF_LOOP)


def lean_kernel(function: Callable[Arguments, Result]) -> Kernel[Arguments, Result]:
    """Make a kernel without reference counting. It cannot allocate, and passes arrays to helpers at no cost."""
    return Kernel(function, **numba_insides.NO_REFERENCE_COUNTS)


def lean_routine(function: Function, **more: bool) -> Function:
    """Compile a function that only lean kernels call. It has no entry from Python, which is slow to compile."""
    if IS_IN_BROWSER:
        return function
    return cast(Function, _jitted(function, no_cpython_wrapper=True, **numba_insides.NO_REFERENCE_COUNTS, **more))


def lean_helper(function: Function) -> Function:
    """Make a lean routine that LLVM inlines in each caller."""
    return lean_routine(function, forceinline=True)


def _jitted(function: Callable[..., Any], **options: object) -> Any:
    import numba

    decorator = numba.njit(no_cfunc_wrapper=True, error_model="numpy", **options)
    return numba_insides.always_compiled(partial(decorator, function))


def _most_entries(argument: Any) -> int:
    return max(map(_most_entries, argument)) if isinstance(argument, tuple) else getattr(argument, "size", 0)
