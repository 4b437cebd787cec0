"""A failure to compile or to cache is not kept."""

import os
import subprocess
import sys

import pytest

import ifcs
from ifcs.engine.runtime.warm_up import WarmUp
from ifcs.model.control import Control
from tests.conftest import ROOT


def test_a_warm_up_that_failed_is_tried_again_and_one_that_worked_is_not(monkeypatch):
    attempts, real = [], WarmUp.scenes_of

    def scene():
        attempts.append(1)
        if len(attempts) == 1:
            raise MemoryError

    monkeypatch.setattr(WarmUp, "scenes_of", lambda name: [scene] if name == "flaky" else real(name))
    warm_up = WarmUp("flaky", "failing once")
    with pytest.raises(ifcs.SearchTooLarge, match="try again"):
        warm_up.wait(Control())
    for _ in range(2):
        warm_up.wait(Control())
    assert len(attempts) == 2


ONE_KERNEL = """
import numba, numpy as np
from ifcs.engine.space.pattern_kernels import gather
print(gather(np.array([0, 1]), np.array([0]), np.array([7.0])), len(gather.compiled().signatures))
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
