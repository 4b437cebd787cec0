"""Print the requirements for `make test-lowest`: each declared lower bound as a pin, and the tests' own tools."""

import re
import tomllib
from pathlib import Path

TOOLS = ("hatchling", "hypothesis", "openpyxl", "playwright", "pytest", "pytest-timeout", "pytest-xdist")

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = [*project["dependencies"], *project["optional-dependencies"]["dask"]]
    print(*(re.sub(r">=([^,]+).*", r"==\1", each) for each in declared), *TOOLS, sep="\n")
