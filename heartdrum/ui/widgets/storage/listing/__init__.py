"""The list of a visitor's own recordings, which only the browser knows."""

from functools import partial

from heartdrum.ui.kit import state
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from heartdrum.ui.widgets.storage import open_stored


def own_recordings(key: str, *, brief: bool = False) -> None:
    """Show the list. A `brief` one only opens the latest few; the full one keeps and deletes."""
    data, opened = {"brief": brief}, partial(_open, key)
    if mount_module("storage/listing", data, key, opened=opened, listen=ignore).get("listen"):
        state.go_to("listen")


def _open(key: str) -> None:
    if stored := sent(key, "opened"):
        open_stored(stored)
