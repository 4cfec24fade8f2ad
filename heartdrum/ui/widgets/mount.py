"""Putting a browser widget on the page."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from heartdrum.ui.widgets.assets import WIDGETS, assets

# Streamlit runs this text from a blob, where nothing relative resolves. The module is found as
# Streamlit's own scripts are: beside the page, whatever the base path.
_LOADER = """const loading = import(new URL(%s, document.baseURI));
export default async (component) => {
  const end = (await loading).default(component);
  component.parentElement.host.dataset.ready = "";
  return end;
};
"""
# Buttons that show before their code has come would swallow a press. On two lines, as
# Streamlit takes a single one for a file's name.
_UNTIL_READY = ":host(:not([data-ready])) {\n  visibility: hidden; }\n"
_STAGE, _SENSING, _PLOT = "shared/stage/stage.css", "live/sensing.css", "swing/plot.css"
_SHARED_STYLES = {
    "player": [_STAGE],
    "model": [_STAGE],
    "swing": [_PLOT],
    "result": [_PLOT],
    "live": [_SENSING],
    "recorder": [_SENSING],
    "hall": [_SENSING],
    "experiment": [_SENSING, "experiment/guide.css"],
}


def mount_module(name: str, data: dict[str, Any], key: str, **on_change: Callable[[], None]) -> Any:
    """Show the widget whose entry is the ES module `<name>/<last part of name>.js`."""
    component = st.components.v2.component(
        f"heartdrum_{name.replace('/', '_')}",
        html=_text(_file(name, "html")) or None,
        css=_UNTIL_READY + _styles(name),
        js=_LOADER % json.dumps(assets().address(_file(name, "js"))),
    )
    callbacks: dict[str, Any] = {f"on_{value}_change": call for value, call in on_change.items()}
    # For anything but bytes Streamlit imports pandas, which would delay the first page.
    return component(key=key, data=json.dumps(data, allow_nan=False).encode(), **callbacks)


def _file(widget: str, suffix: str) -> str:
    return f"{widget}/{widget.rpartition('/')[2]}.{suffix}"


@cache
def _styles(widget: str) -> str:
    """A widget without HTML shows nothing, and needs none."""
    if not _text(_file(widget, "html")):
        return ""
    return "".join(map(_text, ("base.css", *_SHARED_STYLES.get(widget, ()), _file(widget, "css"))))


@cache
def _text(name: str) -> str:
    path = WIDGETS / name
    return path.read_text("utf-8") if path.exists() else ""


def sent(key: str, value: str) -> Any:
    """What the widget last sent under this name, before it is mounted again."""
    return st.session_state.get(key, {}).get(value)


def ignore() -> None:
    """For a value that needs no callback, as Streamlit passes on only those that have one."""
