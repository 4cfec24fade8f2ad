"""A WFDB header: the record's own line, then one for each signal or for each segment."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time

from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, printable
from rhythm.readers.source import Source

ABSENT = "~"  # in place of a file or a segment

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


@dataclass(frozen=True)
class StoredSignal:
    """Where a signal's samples lie, and what they mean. `skew` counts frames."""

    file: str
    format: int
    per_frame: int
    skew: int
    offset: int
    gain: float
    baseline: float
    first_value: float
    unit: str
    name: str


@dataclass(frozen=True)
class Header:
    """`frames` is 0 if unstated. `lines` are left unparsed, as annotations need none of them."""

    source: Source
    rate_hz: float
    frames: int
    signal_count: int
    segment_count: int
    start_time: time | None
    start_date: date | None
    lines: tuple[str, ...]

    @property
    def files(self) -> tuple[str, ...]:
        """The names of all the record's other files, as far as they can be known."""
        if not self.segment_count:
            return _first_words(self.lines)
        names = []
        for segment in _first_words(self.lines):
            names.append(f"{segment}.hea")
            if (header := self.part(names[-1])) is not None:
                names += signal_files(header)
        return tuple(dict.fromkeys(names))

    def part(self, name: str) -> Source | None:
        """Names come from the file, so they may not point outside its folder."""
        return self.source.sibling(name) if re.fullmatch(r"[\w-][\w.-]*", name) else None

    def signals(self) -> list[StoredSignal]:
        self._check_count(self.signal_count, "signals")
        return [_signal(line) for line in self.lines]

    def segments(self) -> list[tuple[str, int]]:
        """Each segment's name and its length in frames."""
        self._check_count(self.segment_count, "segments")
        fields = (_fields(_SEGMENT_LINE, line) for line in self.lines)
        return [(field[1], _length(field[2])) for field in fields]

    def _check_count(self, promised: int, what: str) -> None:
        if len(self.lines) != promised:
            raise damaged(_WHAT, f"it promises {promised:,} {what} and lists {len(self.lines):,}")


def is_header(source: Source) -> bool:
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


def read_header(source: Source) -> Header:
    first, *others = _without_comments(source.read_text().split("\n")) or [""]
    if not (record := _RECORD_LINE.fullmatch(first)):
        raise ReadError(f"{source.basename} is not a WFDB header. Download it again.")
    start_time = start_date = None
    with suppress(ValueError, TypeError):
        clock = (record["time"] or "").partition(".")[0]
        spelling = ":".join(("%H", "%M", "%S")[-1 - clock.count(":") :])
        start_time = datetime.strptime(clock, spelling).time()
        start_date = datetime.strptime(record["date"], "%d/%m/%Y").date()
    return Header(
        source,
        _rate_hz(record["rate"]),
        _length(record["frames"] or "0"),
        int(record["signals"]),
        int(record["segments"] or 0),
        start_time,
        start_date,
        tuple(others),
    )


def signal_files(source: Source) -> tuple[str, ...]:
    return _first_words(tuple(_without_comments(source.head_lines)[1:]))


def _without_comments(lines: list[str]) -> list[str]:
    stripped = (line.rstrip("\0\x1a").strip() for line in lines)
    return [line for line in stripped if line and not line.startswith("#")]


def _first_words(lines: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(x.split()[0] for x in lines) if name != ABSENT)


def _signal(line: str) -> StoredSignal:
    fields = _fields(_SIGNAL_LINE, line)
    # The converter's bits, its zero, the first value, a checksum and a block size.
    converter = [_number(word) for word in (fields["converter"] or "").split()]
    zero = converter[1] if len(converter) > 1 else 0.0
    return StoredSignal(
        file=fields["file"],
        format=int(fields["format"]),
        per_frame=int(fields["per_frame"] or 0) or 1,
        skew=int(fields["skew"] or 0),
        offset=int(fields["offset"] or 0),
        gain=_number(fields["gain"] or "0") or _DEFAULT_GAIN,
        baseline=_number(fields["baseline"]) if fields["baseline"] else zero,
        first_value=converter[2] if len(converter) > 2 else zero,
        unit=printable(fields["unit"] or _DEFAULT_UNIT),
        name=printable((fields["name"] or "").partition("\t")[0]),
    )


def _fields(pattern: re.Pattern[str], line: str) -> re.Match[str]:
    if not (fields := pattern.fullmatch(line)):
        raise damaged(_WHAT, f"the line {printable(' '.join(line.split()))[:80]!r} makes no sense")
    return fields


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
