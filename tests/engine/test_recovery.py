"""A failure to compile or to cache is not kept."""

import os
import subprocess
import sys
from threading import Event

import pytest

import ifcs
from ifcs.engine.runtime.kernel import Kernel
from ifcs.model.control import Control
from tests.conftest import ROOT


def test_a_wait_for_the_compiler_is_told_and_can_be_cancelled_and_a_failure_is_tried_again(monkeypatch):
    kernel, cancel, finish, told, attempts = Kernel(lambda: 7), Event(), Event(), [], []

    def load(_):
        attempts.append(kernel._is_compiling.set())
        if len(attempts) == 1:
            finish.wait()
            raise MemoryError

    monkeypatch.setattr(kernel, "_load", load)
    monkeypatch.setattr(kernel, "compiled", kernel.function)
    with pytest.raises(ifcs.SearchCancelled):
        kernel.under(Control(None, cancel, lambda stage, *_: cancel.set() or told.append(stage)).quiet())
    assert told == [ifcs.Stage.COMPILE]
    finish.set()
    assert isinstance(kernel._loading.exception(), MemoryError)
    assert [kernel(), kernel(), len(attempts)] == [7, 7, 2]


ONE_KERNEL = """
import numba, numpy as np
from ifcs.engine.space.pattern_kernels import gather
gather._plain = None
print(gather(np.array([0, 1]), np.array([0]), np.array([7.0])), len(gather.compiled.signatures))
print(hasattr(numba.njit(lambda: 0), "py_func"))
"""
# With this limit the index of a kernel's cache can be written, and its code cannot.
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"


def run(script, cache, **settings):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": "1"} | settings
    return subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True)


@pytest.mark.skipif(os.name != "posix", reason="it needs a limit on the size of files")
def test_a_kernel_runs_though_its_cache_is_full_and_leaves_no_half_of_it(tmp_path):
    ran = run(FULL_DISK + ONE_KERNEL, tmp_path)
    assert ran.stdout.split() == ["[7.]", "1", "True"], ran.stderr
    assert list(tmp_path.rglob("*.nbc")) == []


def test_a_kernel_is_compiled_though_the_programs_own_functions_are_not(tmp_path):
    ran = run(ONE_KERNEL, tmp_path, NUMBA_DISABLE_JIT="1")
    assert ran.stdout.split() == ["[7.]", "1", "False"], ran.stderr
