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
# Buttons that show before their code has come would swallow a press.
_UNTIL_READY = ":host(:not([data-ready])) { visibility: hidden; }\n"
_SPEAKER = "const { speaker, SOUND: INSTRUMENT } = await import(new URL(%s, document.baseURI));\n"


def mount_module(name: str, data: dict[str, Any], key: str, **on_change: Callable[[], None]) -> Any:
    """Show the widget whose entry is the ES module `<name>/<name>.js`."""
    loader = _LOADER % json.dumps(assets().address(f"{name}/{name}.js"))
    return _show(name, loader, data, key, on_change, _UNTIL_READY)


def mount(
    name: str,
    scripts: tuple[str, ...],
    data: dict[str, Any],
    key: str,
    **on_change: Callable[[], None],
) -> Any:
    """For a widget without imports: `scripts` come before `<name>.js`, and share its scope."""
    joined = _joined(name, *(f"{script}.js" for script in (*scripts, name)))
    speaker = _SPEAKER % json.dumps(assets().address("shared/speaker.js"))
    return _show(name, speaker + joined, data, key, on_change)


def _show(
    name: str,
    js: str,
    data: dict[str, Any],
    key: str,
    on_change: dict[str, Callable[[], None]],
    css: str = "",
) -> Any:
    component = st.components.v2.component(
        f"heartdrum_{name}",
        html=_joined(name, f"{name}.html") or None,
        css=css + _joined(name, "base.css", "shared/stage/stage.css", f"{name}.css"),
        js=js,
    )
    callbacks: dict[str, Any] = {f"on_{value}_change": call for value, call in on_change.items()}
    # For anything but bytes Streamlit imports pandas, which would delay the first page.
    return component(key=key, data=json.dumps(data, allow_nan=False).encode(), **callbacks)


@cache
def _joined(widget: str, *names: str) -> str:
    """Each file is the widget's own or a shared one."""
    folders = (WIDGETS / widget, WIDGETS / "joined", WIDGETS)
    paths = (folder / name for name in names for folder in folders)
    return "\n".join(path.read_text("utf-8") for path in paths if path.exists())


def sent(key: str, value: str) -> Any:
    """What the widget last sent under this name, before it is mounted again."""
    return st.session_state.get(key, {}).get(value)


def ignore() -> None:
    """For a value that needs no callback, as Streamlit passes on only those that have one."""
