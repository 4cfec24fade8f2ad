"""One HTML file that needs nothing else: figures, sound, numbers, settings and methods."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.members import members_of
from heartdrum.methods import METHODS, table_row
from heartdrum.methods.options import Options
from heartdrum.report import conditions, sections
from heartdrum.text import shell_word, spelt
from rhythm.readers.many.reading import Reading
from rhythm.recording import Recording
from rhythm.session import Session
from sonify.kits import DEFAULT_KIT

_MOST_IN_DETAIL = 24
TEMPLATES = Environment(
    loader=PackageLoader("heartdrum.report", ""),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters["spelt"] = spelt


def report_html(
    recordings: Sequence[Recording],
    options: Options,
    circumstances: Mapping[str, Any],
    kit_name: str = DEFAULT_KIT,
    *,
    labelled: ByLabel | None = None,
) -> str:
    """`circumstances` tell how the recordings were read and selected.

    `labelled` has the same recordings whole, and says whose they are. If the circumstances include
    "by_label", its stretches take their place.
    """
    labelled = labelled or ByLabel(
        members_of([Reading(r.origin.name, Session(r)) for r in recordings])
    )
    title = recordings[0].origin.label if len(recordings) == 1 else f"{len(recordings)} recordings"
    if circumstances.get("by_label"):
        recordings = list(map(conditions.titled, labelled.parts))
    alone = len(recordings) == 1
    return TEMPLATES.get_template("report.html").render(
        title=title,
        conditions=conditions.section(labelled, options, asked=bool(circumstances.get("by_label"))),
        overview=None if alone else sections.overview(recordings, options),
        sections=[sections.section(r, options, kit_name) for r in recordings[:_MOST_IN_DETAIL]],
        left_out=len(recordings) > _MOST_IN_DETAIL,
        settings=table_row(options.stated(**circumstances)),
        command=_command(options, circumstances),
        methods=METHODS,
        sources=list(dict.fromkeys(method.SOURCE for method in METHODS)),
    )


def _command(options: Options, circumstances: Mapping[str, Any]) -> str:
    values = {"start": circumstances.get("start_s"), "end": circumstances.get("end_s")}
    words = ["heartdrum", "analyze", "FILE", "--all"]
    for name, value in (values | asdict(options)).items():
        if value is not None:
            words += [f"--{name.replace('_', '-')}", str(value)]
    if circumstances.get("night"):
        words.append("--night")
    if circumstances.get("by_label"):
        words.append("--by-label")
    if not circumstances.get("cleaned", True):
        words.append("--no-clean")
    return " ".join(map(shell_word, words))
