"""From a recording to sound and notation. These names are the public interface (docs/api.md)."""

from sonify.files import export
from sonify.options import ScoreOptions
from sonify.score import Score, compose
from sonify.speaker import play

__all__ = ["Score", "ScoreOptions", "compose", "export", "play"]
