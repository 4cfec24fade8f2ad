"""A blind test of the listener: which of two clips is the real heart?"""

import math
import secrets
from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from heartdrum import derived
from heartdrum.text import p_text
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.widgets.player import Parts, clip
from rhythm.chance.comparison import LEVEL
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

ROUNDS = 10
_BEATS = 32


@dataclass
class Game:
    digest: str
    seed: int = field(default_factory=lambda: secrets.randbits(31))
    answers: list[bool] = field(default_factory=list)


def guessing_p(right: int, rounds: int) -> float:
    """How often a coin would do at least this well."""
    return sum(math.comb(rounds, hits) for hits in range(right, rounds + 1)) / 2.0**rounds


def listening_game(recording: Recording) -> None:
    starts, stops = recording.runs
    firsts = [
        first
        for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)
        for first in range(start, stop - _BEATS + 1, 8)
    ]
    if not firsts or np.ptp(recording.intervals_ms[recording.valid]) == 0:
        raise NotEnoughDataError(
            f"The game needs {_BEATS} unbroken beats that vary. Select a longer or cleaner stretch."
        )
    if "game" not in st.session_state or st.session_state.game.digest != recording.digest:
        st.session_state.game = Game(recording.digest)
    game: Game = st.session_state.game
    played, right = len(game.answers), sum(game.answers)
    if played >= ROUNDS:
        p = guessing_p(right, played)
        verdict = "You can hear the difference." if p <= LEVEL else "Guessing could do that."
        notice(
            f"{right} of {played} right. "
            f"A coin does at least as well {p:.1%} of the time ({p_text(p)}). {verdict}",
            "good" if p <= LEVEL else "info",
        )
        st.button("Play again", on_click=st.session_state.pop, args=("game",), type="primary")
        return
    rng = np.random.default_rng([game.seed, played])
    first, real_side = firsts[rng.integers(len(firsts))], int(rng.integers(2))
    real = Recording.from_intervals(recording.intervals_ms[first : first + _BEATS])
    aside(
        f"Round {played + 1} of {ROUNDS}. "
        f"One clip is {_BEATS} beats of this heart in their true order; "
        "the other is the same beats shuffled."
    )
    for side, column in enumerate(st.columns(2, border=True)):
        with column:
            parts = Parts(rows=(), loop=False, label=f"Play {'AB'[side]}")
            clip(
                real if side == real_side else derived.twin(real, game.seed),
                f"clip_{played}_{side}",
                parts,
                speed=2.0,
            )
            st.button(
                f"{'AB'[side]} is the real heart",
                key=f"guess_{played}_{side}",
                on_click=game.answers.append,
                args=(side == real_side,),
            )
    if played:
        # The verdict waits for the last round: stopping while ahead would flatter the listener.
        notice(
            f"{'Right' if game.answers[-1] else 'Wrong'}. {right} of {played} so far; "
            f"guessing gives {played / 2:g}.",
            "good" if game.answers[-1] else "caution",
        )
