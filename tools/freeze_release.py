"""Freeze what a release offers, for tests/promises: python -m tools.freeze_release [CHECKOUT]"""

import hashlib
import json
import shutil
import sys
import tempfile
import tomllib
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from tools.surface import addresses, flags, names, outputs, runs
from tools.surface.run_inputs import packed_inputs

ROOT = Path(__file__).resolve().parents[1]
RELEASES = ROOT / "tests" / "promises" / "releases"
SUMS = "SHA256SUMS"
RUNS = "runs"  # a folder inside a release's, with checksums of its own


def main() -> None:
    parser = ArgumentParser("python -m tools.freeze_release", description=__doc__.split(":")[0])
    parser.add_argument("checkout", nargs="?", type=Path, default=ROOT, help="default: this one")
    parser.add_argument("--into", type=Path, default=RELEASES, metavar="FOLDER")
    arguments = parser.parse_args()
    checkout = arguments.checkout.resolve()
    if not (checkout / "heartdrum" / "__init__.py").is_file():
        parser.error(f"{checkout} is not a checkout of Heartdrum.")
    project = tomllib.loads((checkout / "pyproject.toml").read_text("utf-8"))["project"]
    target = arguments.into / project["version"]
    parts = {target: partial(_freeze_surface, checkout), target / RUNS: _freeze_runs}
    if not (missing := [folder for folder in parts if not folder.exists()]):
        parser.error(f"{target} is frozen already, and is never rewritten. Raise the version.")
    sys.path.insert(0, str(checkout))
    for folder in missing:
        # A failure half-way must not leave a folder that looks frozen.
        with tempfile.TemporaryDirectory() as draft:
            for name, description in parts[folder](Path(draft)).items():
                Path(draft, f"{name}.json").write_bytes(f"{_json(description)}\n".encode())
            Path(draft, SUMS).write_bytes(checksums(Path(draft)).encode())
            shutil.copytree(draft, folder)
            shutil.copymode(folder.parent, folder)
        print(f"Frozen in {folder}")


def checksums(folder: Path) -> str:
    return "".join(
        f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n"
        for file in sorted(folder.glob("[!.]*"), key=lambda file: file.name)
        if file.is_file() and file.name != SUMS
    )


def _freeze_surface(checkout: Path, folder: Path) -> dict[str, Any]:
    from heartdrum.lessons.loading import BUILT_IN, load_lesson

    lessons = sorted(BUILT_IN.glob("*.toml"))
    shutil.copyfile(lessons[0], folder / "lesson.toml")
    outputs.write_inputs(folder)
    return {
        "names": names.describe(),
        "flags": flags.describe(),
        "outputs": outputs.describe(folder),
        "addresses": addresses.describe(checkout),
        "lessons": {"demos": [load_lesson(file).demo for file in lessons]},
    }


def _freeze_runs(folder: Path) -> dict[str, Any]:
    (folder / runs.INPUTS).write_bytes(packed_inputs())
    return {"runs": runs.describe(folder / runs.INPUTS)}


def _json(value: Any, indent: str = "") -> str:
    """JSON in which whatever is short stays on one line."""
    if len(line := json.dumps(value)) <= 100 or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        items = [f"{inner}{json.dumps(key)}: {_json(item, inner)}" for key, item in value.items()]
    else:
        items = [inner + _json(item, inner) for item in value]
    return "\n".join([line[0], ",\n".join(items), indent + line[-1]])


if __name__ == "__main__":
    main()
