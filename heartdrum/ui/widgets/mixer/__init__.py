"""A level for each voice, which the player obeys while it is being dragged."""

from typing import Any

from heartdrum.ui.kit import state
from heartdrum.ui.kit.settings import SETTINGS
from heartdrum.ui.widgets.mount import mount_module, sent
from sonify.options import VOICES

_KEY = "mixer"


def mixer() -> None:
    levels: dict[str, Any] = {voice: state.setting(f"{voice}_level") for voice in VOICES}
    mount_module("mixer", levels, _KEY, levels=_keep)


def _keep() -> None:
    levels: dict[str, Any] = sent(_KEY, "levels") or {}
    for voice in levels.keys() & set(VOICES):
        state.set_setting(f"{voice}_level", SETTINGS[f"{voice}_level"].parse(str(levels[voice])))
