"""Every short command waits for whatever loading imports."""

import subprocess
import sys

from tests.formats.test_inputs import INPUTS

SCRIPT = """
import contextlib, pathlib, sys, ifcs
for source in ["baseball", "air-routes", *pathlib.Path(sys.argv[1]).glob("*/*.csv")]:
    with contextlib.suppress(ifcs.InputError):
        ifcs.load(source)
    assert not {"pandas", "pyarrow.acero", "pyarrow.dataset"} & sys.modules.keys(), source
"""


def test_loading_a_sample_or_any_csv_file_does_not_import_pandas():
    assert len([*INPUTS.glob("*/*.csv")]) > 50
    done = subprocess.run([sys.executable, "-c", SCRIPT, INPUTS], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
