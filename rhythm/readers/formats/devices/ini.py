"""Polar .hrm and Firstbeat .sdf: settings in sections, then one interval in ms on each line."""

import re

from rhythm.readers import refusals
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import numbers, tidy
from rhythm.recording import Recording

_POLAR_RR = "238"


def recognises(source: Source) -> bool:
    """Recognise Polar's [Params] section, or Firstbeat's [CUSTOM1]."""
    text = source.head_text
    return text.startswith("[Params]") or (text.startswith("[") and "[CUSTOM1]" in text)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the start time and the intervals. A Polar file of heart rates is refused."""
    text = source.read_text()
    settings = {key: value.strip() for key, value in re.findall(r"^(\w+)=(.*)", text, re.MULTILINE)}
    if text.lstrip().startswith("[Params]"):
        if settings.get("Interval") != _POLAR_RR:
            step = re.match(r"\d{1,4}", settings.get("Interval", ""))
            often = step[0] if step else "few"
            raise refusals.no_beats(f"It holds heart rate every {often} s, not single beats.")
        draft, section = Draft("Polar HRM"), "[HRData]"
        started, spelling = f"{settings.get('Date')} {settings.get('StartTime')}", "%Y%m%d %H %M %S"
    else:
        draft, section = Draft("Firstbeat SDF"), "[CUSTOM1]"
        started, spelling = settings.get("STARTTIME", ""), "%d %m %Y %H %M %S"
    parts = re.findall(r"\d+", started)[: spelling.count(" ") + 1]
    draft.starts_as_written(" ".join(parts), spelling)
    lines = text.partition(section)[2].partition("\n[")[0].split("\n")
    draft.details["Unit"] = "ms"
    cells = [tidy(line.split()[0]) for line in lines if line.strip()]
    return [draft.from_intervals(numbers(cells))]
