"""Where the app's own files are, in a checkout and in an installed package."""

from pathlib import Path

PACKAGE = Path(__file__).parent
ROOT = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
APP = ROOT / "app.py"
