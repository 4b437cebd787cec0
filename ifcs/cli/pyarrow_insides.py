"""All that the commands assume about pyarrow beyond its documented interface.

pyarrow imports pandas, if it can, only to see whether a list is one of pandas's. That takes a third of a short
command, which has no other use for pandas.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.abc import MetaPathFinder


class _NoPandas(MetaPathFinder):
    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


@contextmanager
def without_pandas() -> Iterator[None]:
    """Within the block, pandas seems not to be installed, unless it has been imported already."""
    sys.meta_path.insert(0, finder := _NoPandas())
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
