"""The shape of the tree, and the promises that the docs make."""

import ast
import re
import subprocess
import sys

import pytest

import rhythm
import sonify
from heartdrum.cli.arguments import parser
from heartdrum.ui.kit.settings import SETTINGS
from tests.support import ROOT

FORBIDDEN = {
    "rhythm": {
        "sonify",
        "heartdrum",
        "pages",
        "app",
        "streamlit",
        "altair",
        "mido",
        "sounddevice",
        "soundfile",
        "wfdb",
    },
    "sonify": {"heartdrum", "pages", "app", "streamlit", "altair", "wfdb"},
    "heartdrum": {"pages", "app", "wfdb"},
    "pages": {"pages", "app", "numpy", "scipy", "wfdb"},
}
# Some WFDB signal files are FLAC.
ALLOWED = {ROOT / "rhythm/readers/waves/interleaved.py": {"soundfile"}}
# Each may import from its own folder and from later rows, and from nothing else in `heartdrum`.
LAYERS = [
    ["ui.shell"],
    ["ui.views", "cli"],
    ["ui.widgets"],
    ["ui.kit"],
    ["classroom"],
    ["report"],
    ["lessons", "cohort"],
    ["experiment"],
    ["methods"],
    ["charts", "derived", "samples"],
    ["cache", "text", "palette", "locations", "room", "turns", "game"],
]
# Likewise in `rhythm.readers`, whose plain modules come last.
READERS = [
    *("many", "formats", "tables.reader"),
    *("tables.build", "tables.classify", "tables.arrange", "tables.load", "tables", "waves"),
]


def doc(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def layer_of(module):
    for depth, row in enumerate(LAYERS):
        for name in row:
            if f"{module}.".startswith(f"heartdrum.{name}."):
                return depth, name
    return None


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_imports_run_one_way(folder):
    for path in (ROOT / folder).rglob("*.py"):
        forbidden = FORBIDDEN[folder] - ALLOWED.get(path, set())
        assert not {name.partition(".")[0] for name in imported(path)} & forbidden, path


def test_the_application_is_in_layers_and_only_its_interface_knows_streamlit():
    for path in (ROOT / "heartdrum").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if (own := layer_of(module)) is None:
            assert module in ("heartdrum.__init__", "heartdrum.__main__", "heartdrum.ui.__init__")
            continue
        for name in imported(path):
            if (other := layer_of(name)) and other != own:
                assert other[0] > own[0], (path, name)
                assert own[1].startswith("ui.") or not other[1].startswith("ui."), (path, name)
            if name.startswith("streamlit"):
                assert own[1].startswith("ui.") or module == "heartdrum.cli.launcher", path


def test_the_readers_packages_import_one_way():
    def depth(module):
        inner = f"{module.removeprefix('rhythm.readers.')}."
        return next((i for i, name in enumerate(READERS) if inner.startswith(f"{name}.")), None)

    for path in (ROOT / "rhythm/readers").rglob("*.py"):
        own = depth(".".join(path.relative_to(ROOT).with_suffix("").parts))
        for other in map(depth, imported(path)):
            assert other is None or (own is not None and other >= own), path


def test_the_first_paint_imports_no_heavy_library():
    code = """
import sys
from streamlit.testing.v1 import AppTest
import streamlit, pages.listen
loaded = set()
def stop_before_the_sentence(*_):
    loaded.update(sys.modules)
    streamlit.stop()
pages.listen._story = stop_before_the_sentence
AppTest.from_file(sys.argv[1], default_timeout=60).run()
print("heartdrum.ui.shell.sidebar" in loaded, *{"pandas", "altair", "scipy", "jinja2"} & loaded)
"""
    ran = subprocess.run(
        [sys.executable, "-c", code, ROOT / "app.py"], cwd=ROOT, capture_output=True, text=True
    )
    assert ran.stdout.split() == ["True"], ran.stderr


def test_the_public_names_are_exactly_those_in_the_docs():
    rows = re.findall(r"^\| (`.*?) \|", doc("api.md"), re.MULTILINE)
    assert set(re.findall(r"`(\w+)", " ".join(rows))) == {*rhythm.__all__, *sonify.__all__}


def test_the_example_in_the_docs_prints_what_it_says(tmp_path, monkeypatch, capsys):
    code, output = re.findall(r"```(?:python|text)\n(.*?)```", doc("api.md"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out == output


def test_every_flag_and_address_parameter_is_documented():
    top = parser()
    commands = [top, *top._subparsers._group_actions[0].choices.values()]
    flags = {
        flag for command in commands for flag in re.findall(r"--[\w-]+", command.format_usage())
    }
    assert flags <= set(re.findall(r"--[\w-]+", doc("command-line.md")))
    assert set(SETTINGS) <= set(re.findall(r"`(\w+)`", doc("serving.md")))


def test_links_in_the_docs_lead_somewhere():
    for path in (*ROOT.glob("[!.]*/*.md"), ROOT / "README.md"):
        for target, anchor in re.findall(
            r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")
        ):
            linked = path.parent / target if target else path
            assert linked.exists(), (path, target)
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in linked.read_text("utf-8").lower(), (
                    path,
                    anchor,
                )
