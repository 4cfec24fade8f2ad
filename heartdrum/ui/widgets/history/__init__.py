"""Gives each page one entry in the browser's history, so that Back takes one press."""

from heartdrum.ui.widgets.mount import mount_module


def one_history_entry_a_page() -> None:
    """Mount the widget, which shows nothing."""
    mount_module("history", {}, "history")
