"""One line of a score in MEI, the music encoding that verovio engraves."""

from rhythm.patterns.symbols import INVALID
from sonify.notation.lines import bars
from sonify.score import Score, pattern_label

# From much shorter than its neighbours to much longer. A quicker beat also stands higher.
VALUE_NAMES = ("fusa", "semiminima", "minima", "semibrevis", "brevis")


def mensural_line(score: Score, start: int, stop: int) -> str:
    """Write the beats from `start` up to `stop` in mensural notes; a masked beat is a rest."""
    notes = "".join(
        _mensural_note(int(score.values[i]), f"b{i}")
        if score.valid[i]
        else f'<rest xml:id="b{i}" dur="minima"/>'
        for i in range(start, stop)
    )
    return _mensural(notes)


def percussion_line(score: Score, start: int, stop: int) -> str:
    """Write the beats from `start` up to `stop` on a one-line staff, barred by pattern."""
    measures, shown = [], None
    for bar in bars(score, start, stop):
        number = int(score.metre.number[bar.start])
        changed, shown = number != shown, number
        metre = (
            f'<meterSig count="{score.metre.length[bar.start]}" unit="8"/>'
            if changed and number
            else ""
        )
        label = (
            f'<dir place="above" staff="1" startid="#b{bar.start}"><rend fontstyle="normal" '
            f'fontweight="bold" fontsize="75%">{pattern_label(number)}</rend></dir>'
        )
        notes = "".join(_percussion_note(score, beat) for beat in bar)
        beamed = (
            f"<beam>{notes}</beam>" if notes.count("<note") > 1 and "<rest" not in notes else notes
        )
        measures.append(
            f'<measure metcon="false" right="{"single" if number else "dashed"}"><staff n="1">'
            '<layer n="1">'
            f"{metre}{beamed}</layer></staff>{label if changed and number else ''}</measure>"
        )
    return _document('<staffDef n="1" lines="1" clef.shape="perc"/>', "".join(measures))


def _mensural_note(value: int, name: str) -> str:
    stem = ' stem.dir="up"' if value <= 0 else ""
    return f'<note xml:id="{name}" dur="{VALUE_NAMES[value + 2]}" loc="{3 - value}"{stem}/>'


def _mensural(notes: str) -> str:
    staff = '<staffDef n="1" lines="5" notationtype="mensural.white" clef.shape="C" clef.line="3"/>'
    return _document(staff, f'<staff n="1"><layer n="1">{notes}</layer></staff>')


def _percussion_note(score: Score, beat: int) -> str:
    start = f'xml:id="b{beat}" dur="8"'
    if score.symbols[beat] == INVALID or not (score.strokes[beat] or score.options.soft_strokes):
        return f"<rest {start}/>"
    if not score.strokes[beat]:
        return f'<note {start} loc="0" stem.dir="up" head.shape="x"/>'
    accent = '<artic artic="acc" place="below"/>' if score.accents[beat] else ""
    return f'<note {start} loc="0" stem.dir="up">{accent}</note>'


def _document(staff: str, music: str) -> str:
    return (
        '<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.0"><meiHead/><music>'
        "<body><mdiv><score>"
        f"<scoreDef><staffGrp>{staff}</staffGrp></scoreDef><section>{music}</section></score></mdiv></body></music></mei>"
    )
