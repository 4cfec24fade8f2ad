"""Check where `pip install .` needs no compiler: python -m tools.check_install

It asks the package index and installs nothing. It prints the table in docs/install.md.
"""

import os
import shutil
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# By uv's names. Each is the oldest system that we claim.
SYSTEMS = {
    "Windows, Intel or AMD": "x86_64-pc-windows-msvc",
    "macOS 13, Apple silicon": "aarch64-apple-darwin",
    "macOS 13, Intel": "x86_64-apple-darwin",
    "Linux with glibc 2.28, Intel or AMD": "x86_64-manylinux_2_28",
    "Linux with glibc 2.28, ARM": "aarch64-manylinux_2_28",
}
OLDEST_MACOS = "13.0"
# bioread needs docopt, which has no wheel. It is one Python file, so pip needs no compiler for it.
LEFT_OUT = "docopt"
GOOD = "yes"


class UnresolvedError(Exception):
    """uv found no set of versions, or could not reach the index. The message is uv's."""


def resolve(uv: str, python: str, platform: str, *flags: str) -> set[str]:
    """The versions that would be installed, each as `name==version`."""
    # Without our settings for uv, as pip does not read them.
    command = [uv, "pip", "compile", str(PROJECT), "--no-config", "--no-header", "--no-annotate"]
    # uv would fetch each Python, though it needs none of them to resolve.
    target = ["--python-version", python, "--python-platform", platform, "--no-python-downloads"]
    ran = subprocess.run(
        [*command, *target, *flags, "--quiet", "--excludes", "-"],
        input=LEFT_OUT,
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
        capture_output=True,
        encoding="utf-8",
    )
    if ran.returncode:
        raise UnresolvedError(ran.stderr)
    return set(ran.stdout.split())


def verdict(uv: str, python: str, platform: str) -> str:
    """`GOOD` if the newest versions that our bounds allow all have wheels.

    That some older version has a wheel is not enough: pip takes the newest, and compiles it.
    """
    try:
        from_wheels = resolve(uv, python, platform, "--only-binary", ":all:")
        newest = resolve(uv, python, platform)
    except UnresolvedError as error:
        print(f"Python {python} on {platform}:\n{error}", file=sys.stderr)
        return "no"
    compiled = sorted(newest - from_wheels)
    return f"compiles {', '.join(compiled)}" if compiled else GOOD


def main() -> None:
    parser = ArgumentParser("python -m tools.check_install", description=__doc__.split(":")[0])
    parser.add_argument("--uv", default="uv", metavar="PROGRAM", help="default: uv on the path")
    name = parser.parse_args().uv
    uv = shutil.which(name)
    if not uv:
        parser.error(f"{name} was not found. Install uv, or give its path with --uv.")
    print(f"| System | Python {' | '.join(PYTHONS)} |\n|---|{'---|' * len(PYTHONS)}")
    verdicts = []
    for system, platform in SYSTEMS.items():
        row = [verdict(uv, python, platform) for python in PYTHONS]
        print(f"| {system} | {' | '.join(row)} |", flush=True)
        verdicts += row
    sys.exit(0 if set(verdicts) == {GOOD} else 1)


if __name__ == "__main__":
    main()
