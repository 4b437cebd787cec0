"""Where the app and the samples are: inside the package in a wheel, and beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_BUNDLED = _PACKAGE / "_app"

APP_FOLDER = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
SAMPLE_FOLDER = APP_FOLDER / "sample_data"
