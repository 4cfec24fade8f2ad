"""A button that gives the page the whole screen, in large type."""

from heartdrum.ui.widgets.mount import mount_module


def projector() -> None:
    mount_module("projector", {}, "projector")
