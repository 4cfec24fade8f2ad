"""What a class found, a screen each. Every module has a `TITLE` and a `screen`.

The hearts are admitted experiments on one clock, each under a neutral name of its own.
Compute on behalf of their class (see `cache`).
"""

from collections.abc import Callable, Mapping

from heartdrum.classroom.findings import beats_to_a_breath, moral, necklaces, swings, together
from heartdrum.classroom.findings.screen import Hearts, Screen
from heartdrum.methods.options import Options

SCREENS: Mapping[str, Callable[[Hearts, Options], Screen]] = {
    module.TITLE: module.screen
    for module in (together, swings, beats_to_a_breath, necklaces, moral)
}
