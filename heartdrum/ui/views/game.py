"""The listening game, for one listener or for the open class."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from heartdrum.classroom.polls import Solution
from heartdrum.game import BEATS, ROUNDS, SIDES, Round, clip_starts, guessing_p, round_of
from heartdrum.text import p_text
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.widgets import votes
from heartdrum.ui.widgets.player import Parts, clip
from heartdrum.ui.widgets.projector import projector
from heartdrum.ui.widgets.teaching import open_class
from rhythm.chance.comparison import LEVEL
from rhythm.recording import Recording

_RULE = (
    f"One clip is {BEATS} beats of this heart in their true order; "
    "the other is the same beats shuffled."
)


@dataclass
class Game:
    digest: str
    seed: int = field(default_factory=lambda: secrets.randbits(31))
    answers: list[bool] = field(default_factory=list)


def listening_game(recording: Recording) -> None:
    clip_starts(recording)  # refuses a recording without a clip, before any phone is asked
    if open_class():
        _with_the_class(recording)
    else:
        _alone(recording)


def _alone(recording: Recording) -> None:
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
    this_round = round_of(recording, game.seed, played)

    def guess(side: int) -> None:
        st.button(
            f"{SIDES[side]} is the real heart",
            key=f"guess_{played}_{side}",
            on_click=game.answers.append,
            args=(side == this_round.real_side,),
        )

    aside(f"{_count(played)}. {_RULE}")
    _clips(this_round, played, guess)
    if played:
        # The verdict waits for the last round: stopping while ahead would flatter the listener.
        notice(
            f"{'Right' if game.answers[-1] else 'Wrong'}. {right} of {played} so far; "
            f"guessing gives {played / 2:g}.",
            "good" if game.answers[-1] else "caution",
        )


def _with_the_class(recording: Recording) -> None:
    """The teacher's tab holds the game, so that it outlasts this page and this server."""
    topic, solution = f"game/{recording.digest}", None
    game = votes.progress(topic)
    heading = _count(game.played) if game else "Getting ready"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Us against coins" if game and game.at_scores else heading, anchor=False)
        with st.container(width=190):
            projector()
    with st.container():
        if game and not game.at_scores:
            this_round = round_of(recording, game.seed, game.played)
            st.markdown(f"{_RULE} Listen to both, and choose on your phone.")
            _clips(this_round, game.played)
            solution = _solution(this_round.real_side)
    votes.put_to_vote(topic, "game", "Which clip is the real heart?", SIDES, solution)


def _solution(real_side: int) -> Solution:
    real = f"{SIDES[real_side]} was the real heart."
    return Solution(
        (real_side,), tuple(f"Right. {real}" if side == real_side else real for side in (0, 1))
    )


def _count(played: int) -> str:
    return f"Round {played + 1} of {ROUNDS}"


def _clips(this_round: Round, played: int, beneath: Callable[[int], None] | None = None) -> None:
    for side, column in enumerate(st.columns(2, border=True)):
        with column:
            parts = Parts(rows=(), loop=False, label=f"Play {SIDES[side]}")
            clip(this_round.clips[side], f"clip_{played}_{side}", parts, speed=2.0)
            if beneath:
                beneath(side)
