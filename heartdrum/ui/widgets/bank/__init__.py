"""Tells the browser which kit to load, once for all widgets on the page."""

from heartdrum.ui.widgets.assets import assets
from heartdrum.ui.widgets.kit_files import kit_stem
from heartdrum.ui.widgets.mount import mount_module


def sound_bank(kit_name: str) -> None:
    mount_module("bank", {"address": assets().address(kit_stem(kit_name))}, "sound_bank")
