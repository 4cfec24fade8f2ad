"""Draws the page again when the class's hearts have changed. It shows nothing."""

from heartdrum.ui.widgets.mount import ignore, mount_module


def redraw_after(revision: int) -> None:
    """`revision` is the class's as of this run."""
    mount_module("revision", {"revision": revision}, "class_revision", outdated=ignore)
