"""The three views of a line, their legends, and whole sheets of them."""

import re
from itertools import pairwise
from typing import Literal, get_args
from xml.sax.saxutils import escape

from rhythm.errors import ParameterError
from sonify.notation.boxes import box_line
from sonify.notation.engraver import engrave
from sonify.notation.lines import line_starts
from sonify.notation.mei import mensural_line, percussion_line
from sonify.score import Score

View = Literal["kircher", "percussion", "boxes"]
VIEWS: tuple[View, ...] = get_args(View)

MOST_SHEET_BEATS = 30_000
_SHEET_WIDTH, _MARGIN, _LINE_GAP = 1000, 40, 34


def line_svg(score: Score, start: int, stop: int, view: View) -> str:
    """Draw the beats from `start` up to `stop` as SVG. Beat i is the element with the id "b<i>"."""
    if view == "kircher":
        return engrave(mensural_line(score, start, stop), 0.16)
    if view == "percussion":
        return engrave(percussion_line(score, start, stop), 0.05)
    if view == "boxes":
        return box_line(score, start, stop)
    raise ParameterError(f"The notation must be one of {VIEWS}, not {view!r}.")


def size_of(svg: str) -> tuple[float, float]:
    """The width and height of an SVG's viewBox."""
    width, height = re.findall(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)[0]
    return float(width), float(height)


def legend(score: Score, view: View) -> str:
    """The sentences that say how to read this view of the score."""
    event, other = ("slowed", "sped up") if score.options.inverted else ("sped up", "slowed")
    if view == "kircher":
        return (
            "One note a beat, set against the 15 around it: square is longest, then diamond, stem, "
            f"black, flag. Each step is {score.step_ms:g} ms. A rest is a masked beat."
        )
    if view == "percussion":
        soft = (
            f"A cross: it {other}. A rest sign: no beat to compare with."
            if score.options.soft_strokes
            else f"A rest: it {other}."
        )
        return (
            f"A note: the heart {event}. {soft} Bars follow the repeating pattern; "
            "dashed bars have none."
        )
    return (
        f"A dot: the heart {event}. Empty: it {other}. A slash: no symbol. "
        "Solid boxes hold a repeating pattern."
    )


def sheet_svg(score: Score, view: View = "kircher") -> str:
    """Draw the whole score on one long page, with its title and legend."""
    if len(score) > MOST_SHEET_BEATS:
        raise ParameterError(
            f"{len(score):,} beats are too many for one sheet; the limit is {MOST_SHEET_BEATS:,}. "
            "Select a shorter stretch, or raise the speed to get a summary."
        )
    starts = line_starts(score).tolist()
    lines = [line_svg(score, start, stop, view) for start, stop in pairwise(starts)]
    scale = min(0.9, (_SHEET_WIDTH - 2 * _MARGIN) / max(size_of(line)[0] for line in lines))
    parts, y = [_text(plain_title(score), 46, 24), _text(legend(score, view), 72, 12)], 110.0
    for start, line in zip(starts, lines, strict=False):
        width, height = (scale * length for length in size_of(line))
        minutes, seconds = divmod(int(score.recording.end_times_s[score.beats[start]]), 60)
        parts.append(_text(f"{minutes}:{seconds:02}", y - 2, 11))
        parts.append(
            line.replace(
                "<svg ",
                f'<svg x="{_MARGIN}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" ',
                1,
            )
        )
        y += height + _LINE_GAP
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SHEET_WIDTH} {y:.0f}" '
        f'width="{_SHEET_WIDTH}" height="{y:.0f}" color="#222" role="img">'
        f"<title>{escape(plain_title(score))}</title>"
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
    )


def plain_title(score: Score) -> str:
    """The recording's name, without the characters that XML cannot hold."""
    return "".join(c for c in score.recording.origin.label if c.isprintable())


def _text(words: str, y: float, size: int) -> str:
    return (
        f'<text x="{_MARGIN}" y="{y:.0f}" font-size="{size}" font-family="sans-serif" fill="#222">'
        f"{escape(words)}</text>"
    )
