"""A class's necklaces, of which several play together on an instrument each."""

from collections.abc import Mapping
from typing import Any

from heartdrum.experiment.protocol import STEPS
from heartdrum.palette import SERIES
from heartdrum.ui.widgets.mount import mount_module


def band(necklaces: Mapping[str, list[dict[str, Any]]], key: str) -> None:
    """`necklaces` are by the label of a paced step."""
    paces = [
        {"label": step.label, "seconds": 60 / step.paced_per_min, "loops": necklaces[step.label]}
        for step in STEPS
        if step.paced_per_min and step.label in necklaces
    ]
    mount_module("band", {"paces": paces, "colours": SERIES}, key)
