"""Apple Watch ECG. Its keys are translated, so the rate is found by its unit; the name and the
date of birth above it are never kept."""

import re

from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import is_number, numbers, tidy
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_RATE = re.compile(
    r"^[^,;\t\d\n]+[,;\t] ?\"?(5\d\d(?:[.,]\d+)?)\s*"
    r"(?:hertz|hz|hercios|ヘルツ|赫兹|赫茲|герц|гц|헤르츠)",
    re.IGNORECASE | re.MULTILINE,
)
_RECORDED = re.compile(r"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) [-+]\d{4}")


def recognises(source: Source) -> bool:
    """Recognise the export by the rate, the date and the watch or unit in its first lines."""
    top = "\n".join(source.head_lines[:20])
    return bool(_RATE.search(top) and re.search(r"Watch\d|[µμ]V", top) and _RECORDED.search(top))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the export's one lead."""
    text = source.read_text()
    draft = Draft("Apple Watch ECG")
    if recorded := _RECORDED.search(text):
        draft.starts_as_written(recorded[1])
    with parsing("Apple Watch ECG"):
        rate_hz = options.rate_hz or float(_RATE.findall(text)[0].replace(",", "."))
    # One value a line: a comma in it is a decimal mark, never a separator.
    lines = (tidy(line).rstrip(",;\t") for line in text.split("\n"))
    cells = [line.replace(",", ".") for line in lines if is_number(line)]
    channel = Channel("ECG lead I", rate_hz, lambda: numbers(cells, "."), "µV")
    return [from_channels([channel], options, draft)]
