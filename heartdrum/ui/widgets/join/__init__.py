"""The student's page: plain HTML over the widgets' modules, without Streamlit's own code."""

import tomllib
from functools import cache
from html import escape
from string import Template

from heartdrum.classroom.limits import TEACHER_AWAY_S
from heartdrum.locations import ROOT
from heartdrum.ui.widgets.assets import WIDGETS, assets
from heartdrum.ui.widgets.kit_files import kit_stem
from sonify.kits import APP_KIT

_STYLES = (
    "base.css",
    "live/sensing.css",
    "experiment/guide.css",
    "swing/plot.css",
    "result/result.css",
    "votes/ballot.css",
    "join/join.css",
)


def page_html(root: str) -> str:
    """The same for every class. `root` is the relative way from the page to the app's address."""
    return Template(_text("join/join.html")).substitute(
        root=escape(root or "./"),
        styles=_styles(),
        script=assets().address("join/join.js"),
        kit=assets().address(kit_stem(APP_KIT)),
        away_minutes=TEACHER_AWAY_S // 60,
    )


@cache
def _styles() -> str:
    """The app's two themes, and the widgets' styles, which have no shadow root here."""
    theme = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))["theme"]
    light, dark = (
        "".join(
            f"--st-{part}-color: {theme[name][f'{part}Color']};"
            for part in ("primary", "background", "text")
        )
        for name in ("light", "dark")
    )
    themes = f":root {{{light}}} @media (prefers-color-scheme: dark) {{:root {{{dark}}}}}"
    return themes + "".join(map(_text, _STYLES)).replace(":host", ":root")


@cache
def _text(name: str) -> str:
    return (WIDGETS / name).read_text("utf-8")
