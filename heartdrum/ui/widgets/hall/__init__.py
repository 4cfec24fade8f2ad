"""The teacher's screen. It is live by itself, and runs the page again only when it must."""

from dataclasses import asdict, dataclass

from heartdrum.ui.widgets.mount import ignore, mount_module


@dataclass(frozen=True)
class Invitation:
    """The way into a class. `qr` is a data address, or None if no phone could follow the link."""

    code: str
    link: str
    qr: str | None
    note: str


def hall(invitation: Invitation | None, *, over: bool, revision: object = None) -> None:
    """With the `revision` of findings that the page shows, the picture makes way for them."""
    data = {"invitation": invitation and asdict(invitation), "over": over, "revision": revision}
    mount_module("hall", data, "hall", changed=ignore)
