"""PhysioZoo text: a YAML header with the sampling rate, then peak positions or an ECG."""

import re
from dataclasses import replace

from rhythm.readers.damage import checked_rate_hz, parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.text_table import read_table
from rhythm.readers.options import Content, ReadOptions, Unit
from rhythm.readers.source import Source
from rhythm.recording import Recording

_CONTENTS: dict[str, Content] = {
    "peak": "beat-times",
    "interval": "intervals",
    "electrography": "ecg",
}
_UNITS: dict[str, Unit] = {"index": "samples", "millisecond": "ms", "second": "s"}
_RULE = re.compile(r'^[ "]*---.*', re.MULTILINE)
_RATE = re.compile(r"\bFs:[ \t]*(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    """Recognise a YAML header that names the mammal."""
    return source.head_text.startswith("---") and "Mammal:" in source.head_text[:500]


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the table below the header, with the rate, type and unit that the header states."""
    with parsing("PhysioZoo file"):
        header, data = _RULE.split(source.read_text(), maxsplit=2)[1:]
    fields = dict(re.findall(r"(\w+):[ \t]*([^\s,;\"]+)", header))
    rate_hz = options.rate_hz
    if not rate_hz and (stated := _RATE.search(header)):
        rate_hz = checked_rate_hz(float(stated[1].replace(",", ".")), "PhysioZoo file")
    options = replace(as_described(options, fields), rate_hz=rate_hz)
    draft = Draft("PhysioZoo", {"Animal": fields.get("Mammal", "not given")})
    return read_table(Source.from_bytes(source.name, data.encode()), options, draft)


def as_described(options: ReadOptions, channel: dict[str, str]) -> ReadOptions:
    """Fill the options that the user left open from a channel's `type` and `unit`."""
    content = options.content or _CONTENTS.get(channel.get("type", "").lower())
    unit = options.unit or _UNITS.get(channel.get("unit", "").lower())
    return replace(options, content=content, unit=unit)
