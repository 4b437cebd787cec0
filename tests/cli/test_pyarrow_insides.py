import subprocess
import sys

SCRIPT = """
import sys, pyarrow
from contextlib import nullcontext
from ifcs.cli.pyarrow_insides import without_pandas
with {}():
    table = pyarrow.table([["x"]], ["name"])
print("pandas" in sys.modules, table.to_pandas().shape)
"""


def test_pyarrow_still_imports_pandas_needlessly_and_still_finds_it_after_it_was_hidden():
    printed = [
        subprocess.check_output([sys.executable, "-c", SCRIPT.format(block)], text=True)
        for block in ("nullcontext", "without_pandas")
    ]
    assert printed == ["True (1, 1)\n", "False (1, 1)\n"]
