"""The percussion staff as MusicXML, for notation programs."""

from xml.sax.saxutils import escape

import numpy as np

from rhythm.patterns.symbols import INVALID
from sonify.notation.lines import bars
from sonify.notation.sheet import plain_title
from sonify.score import Score, pattern_label

_STAFF = (
    "<clef><sign>percussion</sign></clef><staff-details><staff-lines>1</staff-lines>"
    "</staff-details>"
)
_PART = (
    '<score-part id="P1"><part-name>Timeline</part-name><score-instrument id="I1">'
    "<instrument-name>Wood block"
    '</instrument-name></score-instrument><midi-instrument id="I1"><midi-channel>10</midi-channel>'
    "<midi-unpitched>77</midi-unpitched></midi-instrument></score-part>"
)


def musicxml(score: Score) -> str:
    """Write a score as MusicXML, with an eighth note for each beat.

    Bars cut short by a change of pattern get an unprinted metre.
    """
    measures, metre, pattern = [], None, 0
    for count, bar in enumerate(bars(score, 0, len(score)), 1):
        number = int(score.metre.number[bar.start])
        printed = number > 0 and len(bar) == score.metre.length[bar.start]
        hidden = "" if printed else ' print-object="no"'
        time = f"<time{hidden}><beats>{len(bar)}</beats><beat-type>8</beat-type></time>"
        head = "" if time == metre else f"<attributes>{time}</attributes>"
        if count == 1:
            head = f"<attributes><divisions>2</divisions>{time}{_STAFF}</attributes>"
            head += f'<sound tempo="{30 / max(np.median(score.spans_s), 0.01):.1f}"/>'
        if number != pattern:
            head += (
                '<direction placement="above"><direction-type><words>'
                f"{pattern_label(number)}</words></direction-type></direction>"
            )
        metre, pattern = time, number
        measures.append(
            f'<measure number="{count}">'
            f"{head}{''.join(_note(score, beat) for beat in bar)}</measure>\n"
        )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<score-partwise version="4.0">'
        f"<work><work-title>{escape(plain_title(score))}</work-title></work>"
        f'<part-list>{_PART}</part-list><part id="P1">\n{"".join(measures)}</part>'
        "</score-partwise>\n"
    )


def _note(score: Score, beat: int) -> str:
    duration, value = "<duration>1</duration>", "<type>eighth</type>"
    if score.symbols[beat] == INVALID or not (score.strokes[beat] or score.options.soft_strokes):
        return f"<note><rest/>{duration}{value}</note>"
    head = "" if score.strokes[beat] else "<notehead>x</notehead>"
    accent = (
        "<notations><articulations><accent/></articulations></notations>"
        if score.accents[beat]
        else ""
    )
    pitch = (
        "<unpitched><display-step>E</display-step><display-octave>4</display-octave></unpitched>"
    )
    # An unpitched note gets its sound from its instrument, not from its place on the staff.
    return (
        f'<note>{pitch}{duration}<instrument id="I1"/>{value}<stem>up</stem>{head}{accent}</note>'
    )
