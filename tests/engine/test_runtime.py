"""When the compiler is loaded, and what the engine assumes about it. Each needs a process of its own."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from ifcs.engine.runtime import numba_insides
from tests.conftest import ROOT


def run(script, **environment):
    return subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )


def test_a_small_search_does_not_load_the_compiler_and_a_long_one_does():
    ran = run(
        "import sys, ifcs; graph = ifcs.load('southern-women')\n"
        "for steps in (1, 4):\n"
        "    result = ifcs.search(graph, '(:woman)-->(:event)<--' * steps + '(:woman)')\n"
        "    print(result.fairest[0].size, len(result.stats.stages), 'numba' in sys.modules)"
    )
    assert ran.stdout.split() == ["18", "6", "False", "18", "6", "True"], ran.stderr


def test_a_first_search_of_baseball_needs_no_compiler_but_a_long_run_of_them_gets_it():
    ran = run(
        "import sys, ifcs; graph = ifcs.load('baseball'); found = []\n"
        "while 'numba' not in sys.modules and len(found) < 100:\n"
        "    found.append(ifcs.search(graph, '(a:player)-->(:school)<--(:player)-->(:team)<--(a)').communities)\n"
        "print(2 < len(found) < 100, found[0] == found[-1], len(found[0]))"
    )
    assert ran.stdout.split() == ["True", "True", "558"], ran.stderr


def test_a_first_long_search_does_without_the_pattern_kernels():
    ran = run(
        "import ifcs; from ifcs.engine.space import pattern_kernels as kernels\n"
        "ifcs.search(ifcs.load('baseball'), '(:player)-->(:team)<--' * 2 + '(:player)')\n"
        "print(*(name for name, each in vars(kernels).items() if getattr(each, 'compiled', 0)"
        " and each.compiled().signatures))"
    )
    assert ran.stdout.split() == ["transpose_values", "reach"], ran.stderr


def test_a_large_array_gets_its_kernel_at_once_and_it_is_kept(tmp_path):
    script = (
        "import numpy as np; from ifcs.engine.runtime import kernel; from ifcs.engine.space import pattern_kernels\n"
        "size = kernel.MOST_INTERPRETED + 1\n"
        "with kernel.interpreting(): pattern_kernels.gather(np.array([0, size]), np.zeros(size, int), np.ones(1))\n"
        "stats = pattern_kernels.gather.compiled().stats; print(len(stats.cache_misses), len(stats.cache_hits))"
    )
    assert [run(script, NUMBA_CACHE_DIR=str(tmp_path)).stdout.split() for _ in range(2)] == [["1", "0"], ["0", "1"]]


def test_a_cache_that_is_cut_short_is_rebuilt(tmp_path):
    script = (
        "import numpy as np\n"
        "from ifcs.engine.space import pattern_kernels\n"
        "print(pattern_kernels.gather(np.array([0, 1]), np.array([0]), np.array([7.0])))\n"
        "print(sum(pattern_kernels.gather.compiled().stats.cache_hits.values()))"
    )
    assert [run(script, NUMBA_CACHE_DIR=str(tmp_path)).stdout.split() for _ in range(2)] == [
        ["[7.]", "0"],
        ["[7.]", "1"],
    ]
    [code] = tmp_path.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:1000])
    assert run(script, NUMBA_CACHE_DIR=str(tmp_path)).stdout.split() == ["[7.]", "0"]
    assert run(script, NUMBA_CACHE_DIR=str(tmp_path)).stdout.split() == ["[7.]", "1"]


def test_a_result_names_its_route_and_preparing_ends_the_plain_one():
    ran = run(
        "import ifcs; from ifcs.engine.runtime.warm_up import GROUPS; graph = ifcs.load('southern-women')\n"
        "def route(**options): return ifcs.search(graph, '(:woman)-->(:event)<--(:woman)', **options).stats.route\n"
        "before, stages = route(), set(); ifcs.prepare(lambda stage, *_: stages.add(stage))\n"
        "print(before, route(), route(algorithm='fva'), *stages, GROUPS.ready.done())"
    )
    assert ran.stdout.split() == ["plain", "sweep", "None", "compile", "True"], ran.stderr


def test_numba_still_takes_the_option_that_turns_reference_counting_off():
    def allocating():
        return np.zeros(3).sum()

    assert numba.njit(allocating)() == 0
    with pytest.raises(numba.core.errors.NumbaError):
        numba.njit(**numba_insides.NO_REFERENCE_COUNTS)(allocating)()


SAY_WHEN_COMPILING = """
import sys, numpy as np
from ifcs import cli
from ifcs.engine.runtime.warm_up import WarmUp
from ifcs.engine.space.pattern_kernels import gather

WarmUp.scenes_of = lambda name: [lambda: gather(np.array([0, 1]), np.array([0]), np.ones(1))] * (name == "patterns")
sys.argv = ["ifcs", "search", "southern-women", "--motif", "(:woman)-->(:event)<--(:woman)"]
cli.engine._may_spare_compiler = lambda graph: cli.engine.PATTERNS.wait(cli.engine.Control()) or True
cli.main()
"""


def test_a_command_says_that_it_compiles_but_not_that_it_loads(tmp_path):
    first, second = (run(SAY_WHEN_COMPILING, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert first.stderr.startswith("Compiling the engine."), first.stderr
    assert first.stderr.splitlines()[1:] == ["Part 1 of at most 10: filtering candidates"]
    assert (second.stdout, second.stderr) == (first.stdout, "")
