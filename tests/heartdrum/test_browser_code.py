"""The widgets' files, and what checks them."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.ui.widgets import kit_files
from heartdrum.ui.widgets.assets import Assets
from tests.support import ROOT

FILES = {"drum/drum.js": b"one", "shared/dom.js": b"two", "drum/sounds/tap.flac": b"three"}


def assets_of(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return Assets.read(folder)


def configuration(name):
    return json.loads((ROOT / name).read_text("utf-8"))


def test_only_modules_and_sounds_are_assets(tmp_path):
    others = dict.fromkeys(("drum/__init__.py", "drum/__pycache__/a.pyc", "rr.csv", "a.json"), b"")
    assets = assets_of(tmp_path / "one", FILES | others)
    assert assets.files == FILES
    assert assets.version == assets_of(tmp_path / "other", FILES).version


@pytest.mark.parametrize(
    "changed",
    [
        FILES | {"shared/dom.js": b"TWO"},
        FILES | {"drum/sounds/tap.flac": b"THREE"},
        FILES | {"shared/new.js": b""},
        {name.replace("dom", "svg"): content for name, content in FILES.items()},
    ],
)
def test_a_change_to_any_file_moves_them_all(tmp_path, changed):
    before, after = assets_of(tmp_path / "before", FILES), assets_of(tmp_path / "after", changed)
    assert before.address("drum/drum.js") != after.address("drum/drum.js")


def test_a_file_is_made_once_and_only_on_request_and_moves_with_its_sources(tmp_path):
    calls, source, versions = [], tmp_path / "recipe.py", set()
    for recipe in ("one", "two"):
        source.write_text(recipe)
        assets = Assets.read(tmp_path, {"a.flac": lambda: calls.append(1) or b"made"}, [source])
        versions.add(assets.version)
    assert (len(versions), calls) == (2, [])
    assert ([assets.made["a.flac"]() for _ in range(2)], calls) == ([b"made"] * 2, [1])


def test_the_kits_sources_hold_their_code_and_their_recordings():
    names = {path.name for path in kit_files.sources()}
    assert {"kits.py", "instruments.py", "takes.py", "synthesis.py", "conga.flac"} <= names


def test_a_module_widget_runs_without_a_server():
    def page():
        import streamlit as st

        from heartdrum.ui.widgets.model import model_heart
        from heartdrum.ui.widgets.model.options import ModelOptions

        st.text(model_heart("heart", ModelOptions()).heart_rate_bpm)

    assert AppTest.from_function(page, default_timeout=60).run().text[0].value == "60.0"


def test_the_lock_names_no_registry():
    assert not any(
        "resolved" in entry for entry in configuration("package-lock.json")["packages"].values()
    )
