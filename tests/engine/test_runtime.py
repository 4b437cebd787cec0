"""When the compiler is loaded, and what the engine assumes about it. Each needs a process of its own."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from ifcs.engine.runtime import numba_insides, side_by_side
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


LOADED = (
    "\nimport gc; from ifcs.engine.runtime.kernel import Kernel\n"
    "print(*sorted(each.__name__ for each in gc.get_objects() if type(each) is Kernel and each.is_loaded))"
)


def test_a_small_team_needs_only_the_kernels_of_its_own_search():
    ran = run(
        "import ifcs; women, met = ifcs.load('southern-women'), '(:woman)-->(:event)<--(:woman)'\n"
        "print(ifcs.fair_groups(women, met, 0.1, cohesion=1, min_tie=3)[0].pairs_met)" + LOADED
    )
    assert ran.stdout.split() == ["15", "explore", "judge"], ran.stderr


def test_a_large_array_gets_its_kernel_at_once():
    ran = run(
        "import numpy as np; from ifcs.engine.space.pattern_kernels import gather, transpose\n"
        "size = 3_000_000; transpose(np.array([0, 1]), np.zeros(1, np.int32), 1)\n"
        "gather(np.array([0, size]), np.zeros(size, np.int32), np.ones(1))" + LOADED
    )
    assert ran.stdout.split() == ["gather"], ran.stderr


def test_a_cache_that_is_cut_short_is_rebuilt(tmp_path):
    script = (
        "import numpy as np\n"
        "from ifcs.engine.space import pattern_kernels\n"
        "print(pattern_kernels.gather.compiled(np.array([0, 1]), np.array([0]), np.array([7.0])))\n"
        "print(sum(pattern_kernels.gather.compiled.stats.cache_hits.values()))"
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
        "import ifcs; graph = ifcs.load('southern-women')\n"
        "def route(**options): return ifcs.search(graph, '(:woman)-->(:event)<--(:woman)', **options).stats.route\n"
        "before, stages = route(), set(); ifcs.prepare(lambda stage, *_: stages.add(stage))\n"
        "print(before, route(), route(algorithm='fva'), *stages)"
    )
    assert ran.stdout.split() == ["plain", "sweep", "None", "compile"], ran.stderr


def test_numba_still_takes_the_option_that_turns_reference_counting_off():
    def allocating():
        return np.zeros(3).sum()

    assert numba.njit(allocating)() == 0
    with pytest.raises(numba.core.errors.NumbaError):
        numba.njit(**numba_insides.NO_REFERENCE_COUNTS)(allocating)()


SAY_WHEN_COMPILING = """
import sys
from ifcs import cli
from ifcs.engine.space.pattern_kernels import transpose

transpose._plain = None
sys.argv = ["ifcs", "search", "southern-women", "--motif", "(:woman)-->(:event)<--(:woman)"]
cli.main()
"""


def test_a_command_says_that_it_compiles_but_not_that_it_loads(tmp_path):
    first, second = (run(SAY_WHEN_COMPILING, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert first.stderr.startswith("Compiling the parts of the engine"), first.stderr
    assert len(first.stderr.splitlines()) == 1
    assert (second.stdout, second.stderr) == (first.stdout, "")


SIDE_BY_SIDE = """
import os, pathlib, time, numpy as np, psutil
from ifcs.engine.runtime import side_by_side
from ifcs.engine.space.pattern_kernels import transpose_values

side_by_side.THREADS = 2
with side_by_side.side_by_side(["shuffles", "annealing"]):
    transpose_values(np.zeros(1, np.int32), np.ones(1, np.uint64), np.arange(2))
    helpers = psutil.Process().children()
    while helpers and not any(pathlib.Path(os.environ["NUMBA_CACHE_DIR"]).rglob("*link_all*.nbc")):
        assert helpers[0].status() != psutil.STATUS_ZOMBIE
        time.sleep(0.05)
print(len(helpers), len(psutil.Process().children()))
"""


def test_another_process_compiles_meanwhile_but_only_when_there_is_compiling_to_do(tmp_path):
    first, second = (run(SIDE_BY_SIDE, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert (first.stdout, second.stdout) == ("1 0\n", "0 0\n"), first.stderr


def test_no_process_starts_for_a_kernel_that_was_left_behind(monkeypatch):
    monkeypatch.setattr(side_by_side, "THREADS", 2)
    monkeypatch.setattr(side_by_side.subprocess, "Popen", lambda *_, **__: pytest.fail("a process was started"))
    with side_by_side.side_by_side(["shuffles"]):
        start = side_by_side.when_compiling[-1]  # which the kernel's thread holds as the search is cancelled
    start()
