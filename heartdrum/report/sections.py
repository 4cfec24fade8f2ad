"""What the report says of each recording, and of all together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from heartdrum.charts.output import chart_svg, drawing
from heartdrum.cohort import charts
from heartdrum.methods import METHODS, breaths, numbers, patterns, selection, table_row
from heartdrum.methods.method import Figure, Method, Numbers, or_none
from heartdrum.methods.options import Options
from heartdrum.methods.questions import QUESTIONS
from heartdrum.report.music import Music, music
from heartdrum.text import in_doubt
from rhythm.errors import NotEnoughDataError
from rhythm.groups import correlation
from rhythm.recording import Recording


@dataclass(frozen=True)
class Picture:
    svg: Markup
    caption: str


@dataclass(frozen=True)
class Finding:
    title: str
    sentence: str
    cautions: Sequence[str] = ()
    pictures: Sequence[Picture] = ()
    numbers: Numbers = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    title: str
    doubt: str
    notes: Sequence[str]
    answers: Mapping[str, str]  # by question
    music: Music | None
    findings: Sequence[Finding]


@dataclass(frozen=True)
class Overview:
    rows: Sequence[Numbers]
    doubts: Sequence[str]
    pictures: Sequence[Picture]


def section(recording: Recording, options: Options, kit_name: str) -> Section:
    origin = recording.origin
    return Section(
        origin.label,
        in_doubt(origin.doubts),
        list(filter(None, (f"Format: {origin.format}.", origin.credit, *origin.notes))),
        {question.text: question.method.answer(recording, options) for question in QUESTIONS},
        or_none(lambda: music(recording, options, kit_name)),
        [_finding(method, recording, options) for method in METHODS],
    )


def _finding(method: Method, recording: Recording, options: Options) -> Finding:
    # The numbers that `analyze` would give stand even where no sentence can be made of them.
    found = table_row(numbers(recording, options, [method]))
    try:
        return Finding(
            method.TITLE,
            method.sentence(recording, options),
            method.cautions(recording, options),
            [picture(figure) for figure in method.figures(recording, options)],
            found,
        )
    except NotEnoughDataError as lack:
        known = {key: value for key, value in found.items() if value is not None}
        return Finding(method.TITLE, str(lack), numbers=known)


def overview(recordings: Sequence[Recording], options: Options) -> Overview:
    rows, points = [], []
    for place, recording in enumerate(recordings):
        found = numbers(recording, options, (patterns, breaths))
        name, pcr, prq = recording.origin.label, found["pcr"], breaths.counted_prq(found)
        rows.append(
            {"Recording": name, "Beats": selection.about(recording), "PCR": pcr, "meanPRQ": prq}
        )
        if pcr and prq:
            points.append((place, name, "all", prq, pcr))
    origins = [recording.origin for recording in recordings]
    doubts = [f"{origin.label}: {in_doubt(origin.doubts)}" for origin in origins if origin.doubts]
    if not (fit := correlation([row["PCR"] for row in rows], [row["meanPRQ"] for row in rows])):
        return Overview(rows, doubts, [])
    caption = f"PCR against meanPRQ: r = {fit.r:.3f} over {fit.count} recordings."
    figure = Figure("", charts.agreement, (tuple(points), "meanPRQ", "PCR"), caption)
    return Overview(rows, doubts, [picture(figure)])


def picture(figure: Figure) -> Picture:
    # Vega escapes every label that it draws.
    svg = Markup(chart_svg(drawing(figure.build, *figure.arguments)))
    return Picture(svg, figure.caption or f"{figure.name}.")
