"""A WFDB header: the record's own line, then one for each signal or for each segment."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import cached_property

from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, printable
from rhythm.readers.source import Source

_ABSENT = "~"  # in place of a file or a segment
_NULL_FORMAT = 0
_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_RECORD_LINE = re.compile(
    r"[\w-]+(?:/(?P<segments>\d{1,9}))?\s+(?P<signals>\d{1,9})"
    rf"(?:\s+(?P<rate>[\d.]\S*)(?:\s+(?P<frames>{_NUMBER})"
    r"(?:\s+(?P<time>[\d:.]+)(?:\s+(?P<date>[\d/]+))?)?)?)?"
)
_SIGNAL_LINE = re.compile(
    r"(?P<file>\S+)\s+(?P<format>\d{1,9})"
    r"(?:x(?P<per_frame>\d{1,9}))?(?::(?P<skew>\d{1,9}))?(?:\+(?P<offset>\d{1,12}))?"
    rf"(?:\s+(?P<gain>{_NUMBER})(?:\((?P<baseline>{_NUMBER})\))?(?:/(?P<unit>\S*))?"
    rf"(?P<converter>(?:\s+{_NUMBER}){{,5}})(?:\s+(?P<name>.*))?)?"
)
_SEGMENT_LINE = re.compile(rf"([\w-]+|~)\s+({_NUMBER})")
_LINES_TO_JUDGE_BY = 600
# The format's own rules for what a header leaves out.
_DEFAULT_RATE_HZ, _DEFAULT_GAIN, _DEFAULT_UNIT = 250.0, 200.0, "mV"
_WHAT = "WFDB header"


class StoredSignal:
    """Where a signal's samples lie, and what they mean. `skew` counts frames."""

    def __init__(self, fields: re.Match[str]) -> None:
        self.file, self.format = fields["file"], int(fields["format"])
        self.is_stored = self.file != _ABSENT and self.format != _NULL_FORMAT
        self.per_frame = int(fields["per_frame"] or 0) or 1
        self.skew, self.offset = int(fields["skew"] or 0), int(fields["offset"] or 0)
        # The converter's bits, its zero, the first value, a checksum and a block size.
        converter = [_number(word) for word in (fields["converter"] or "").split()]
        zero = converter[1] if len(converter) > 1 else 0.0
        self.first_value = converter[2] if len(converter) > 2 else zero
        self.gain = _number(fields["gain"] or "0") or _DEFAULT_GAIN
        self.baseline = _number(fields["baseline"]) if fields["baseline"] else zero
        self.unit = printable(fields["unit"] or _DEFAULT_UNIT)
        self.name = printable((fields["name"] or "").partition("\t")[0])


class Header:
    """A parsed WFDB header.

    `frames` is 0 if unstated. `lines` are parsed on use, as annotations need none of them.
    """

    def __init__(self, source: Source) -> None:
        first, *self.lines = _without_comments(source.read_text().split("\n")) or [""]
        if not (record := _RECORD_LINE.fullmatch(first)):
            raise ReadError(f"{source.basename} is not a WFDB header. Download it again.")
        self._source = source
        self.rate_hz, self.frames = _rate_hz(record["rate"]), _length(record["frames"] or "0")
        self.has_segments = int(record["segments"] or 0) > 0
        self._promised_lines = int(record["segments" if self.has_segments else "signals"])
        self.start_time = self.start_date = None
        with suppress(ValueError, TypeError):
            clock = (record["time"] or "").partition(".")[0]
            spelling = ":".join(("%H", "%M", "%S")[-1 - clock.count(":") :])
            self.start_time = datetime.strptime(clock, spelling).time()
            self.start_date = datetime.strptime(record["date"], "%d/%m/%Y").date()

    @property
    def files(self) -> tuple[str, ...]:
        """The names of all the record's other files, as far as they can be known."""
        if not self.has_segments:
            return _first_words(self.lines)
        names = []
        for segment in _first_words(self.lines):
            names.append(f"{segment}.hea")
            if (header := self.part(names[-1])) is not None:
                names += signal_files(header)
        return tuple(dict.fromkeys(names))

    def part(self, name: str) -> Source | None:
        """Find one of the record's files by its name; None if it is not there.

        Names come from the header, so they may not point outside its folder.
        """
        return self._source.sibling(name) if re.fullmatch(r"[\w-][\w.-]*", name) else None

    @cached_property
    def signals(self) -> list[StoredSignal]:
        """The signals that the header's lines describe, in order."""
        return [StoredSignal(fields) for fields in self._parsed(_SIGNAL_LINE, "signals")]

    @property
    def segments(self) -> list[tuple[str, int]]:
        """Each segment's name and its length in frames."""
        return [(line[1], _length(line[2])) for line in self._parsed(_SEGMENT_LINE, "segments")]

    def _parsed(self, pattern: re.Pattern[str], what: str) -> Iterator[re.Match[str]]:
        promised, listed = self._promised_lines, len(self.lines)
        if listed != promised:
            raise damaged(_WHAT, f"it promises {promised:,} {what} and lists {listed:,}")
        for line in self.lines:
            if not (fields := pattern.fullmatch(line)):
                shown = printable(" ".join(line.split()))[:80]
                raise damaged(_WHAT, f"the line {shown!r} makes no sense")
            yield fields


def is_header(source: Source) -> bool:
    """Whether a text is a WFDB header, and not a table whose first row looks like one."""
    first, *others = _without_comments(source.head_lines[:_LINES_TO_JUDGE_BY]) or [""]
    if not (record := _RECORD_LINE.fullmatch(first)):
        return False
    if source.basename.lower().endswith(".hea"):
        return True
    # "12 800" and "12/3 800" are rows of tables too; a header then lists its parts, or ends.
    if record["segments"]:
        return bool(others) and all(map(_SEGMENT_LINE.fullmatch, others))
    described = [line for line in others if re.match(r"\S+\.[a-zA-Z]\w*\s+\d", line)]
    alone = record["signals"] == "0" and record["rate"] is not None and not others
    return alone or 0 < len(described) == int(record["signals"])


def signal_files(source: Source) -> tuple[str, ...]:
    """The file names that open a header's lines, after its first."""
    return _first_words(_without_comments(source.head_lines)[1:])


def _without_comments(lines: list[str]) -> list[str]:
    stripped = (line.rstrip("\0\x1a").strip() for line in lines)
    return [line for line in stripped if line and not line.startswith("#")]


def _first_words(lines: list[str]) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(x.split()[0] for x in lines) if name != _ABSENT)


def _rate_hz(field: str | None) -> float:
    """A tape counter's rate may follow a slash."""
    if field is None:
        return _DEFAULT_RATE_HZ
    rate_hz = _number(re.split(r"[/(]", field)[0])
    # With 0, annotations may still state a rate of their own.
    return rate_hz and checked_rate_hz(rate_hz, _WHAT)


def _length(text: str) -> int:
    if (frames := _number(text)) < 0 or not frames.is_integer():
        raise damaged(_WHAT, f"it gives a length of {frames:g} samples")
    return int(frames)


def _number(text: str) -> float:
    if not re.fullmatch(_NUMBER, text) or not math.isfinite(float(text)):
        raise damaged(_WHAT, f"{printable(text)[:40]!r} is not a number such as 360 or 62.5")
    return float(text)
