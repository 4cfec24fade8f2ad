"""Box notation: a box for each beat, with a dot where the timeline strikes."""

from rhythm.patterns.symbols import INVALID
from sonify.notation.lines import bars
from sonify.score import Score, pattern_label

_BOX, _BETWEEN, _TOP = 52, 14, 44


def box_line(score: Score, start: int, stop: int) -> str:
    """Draw the beats from `start` up to `stop` as a row of boxes, in SVG."""
    parts, x, shown = [], 4, 0
    for bar in bars(score, start, stop):
        number = int(score.metre.number[bar.start])
        if number and number != shown:
            parts.append(
                f'<text x="{x}" y="32" font-size="28" font-weight="bold" font-family="sans-serif">'
                f"{pattern_label(number)}</text>"
            )
        shown = number
        for beat in bar:
            parts.append(
                f'<g id="b{beat}" class="note" transform="translate({x} {_TOP})">'
                f"{_box(score, beat, number > 0)}</g>"
            )
            x += _BOX
        x += _BETWEEN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" fill="currentColor" viewBox="0 0 {x} '
        f'{_TOP + _BOX + 14}">{"".join(parts)}</svg>'
    )


def _box(score: Score, beat: int, in_pattern: bool) -> str:
    line = 'stroke-width="2.5"' if in_pattern else 'stroke-width="1.2" stroke-dasharray="4 4"'
    box = f'<rect width="{_BOX}" height="{_BOX}" fill-opacity="0.04" stroke="currentColor" {line}/>'
    if score.symbols[beat] == INVALID:
        return f'{box}<path d="M12 40 40 12" stroke="currentColor" stroke-width="2"/>'
    radius = 18 if score.accents[beat] else 12
    return box + (
        f'<circle cx="{_BOX / 2}" cy="{_BOX / 2}" r="{radius}"/>' if score.strokes[beat] else ""
    )
