"""A room of model hearts, of which some follow one pacer. None knows of another."""

from heartdrum.ui.widgets.mount import mount_module


def crowd(key: str) -> None:
    mount_module("crowd", {}, key)
