"""Which labelled stretches a recording's events stand for."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rhythm.recording import Event, Recording

Span = tuple[float, float]

SHORTEST_S, FEWEST_BEATS = 10.0, 8
# Stimuli come this often, and mostly with other markers this near on both sides.
_MANY_MARKERS, _CROWDED_S = 10, 20.0
_TOUCHING_S = 0.01
_STARTS = r"start(?:s|ed)?|begin(?:s|n|ning)?|onset|anfang"
_ENDS = r"end(?:s|e|ed)?|stop(?:s|p|ped)?|offset|finish(?:ed)?"
_EDGE = rf"(?:(?P<starts>{_STARTS})|{_ENDS})"
_EDGE_FORMS = (
    re.compile(rf"(?P<name>.*?)(?:^|[-_:/. ]+|(?-i:(?<=[a-z])(?=[A-Z]))){_EDGE}", re.IGNORECASE),
    re.compile(rf"{_EDGE}(?:[-_:/. ]+(?:of[_ ])?|(?-i:(?=[A-Z][a-z])))(?P<name>.+)", re.IGNORECASE),
)
_LONGEST_EDGE = 200  # characters; a longer text is a remark


@dataclass(frozen=True)
class Stretch:
    """A labelled stretch of a recording.

    Its beats are `recording.select(start_s, end_s)`. The last two fields are its event's.
    """

    label: str
    start_s: float
    end_s: float
    paced_per_min: float | None = None
    is_step: bool = False


@dataclass(frozen=True)
class Labelled:
    """A recording's labelled `stretches` in time order, and the events that gave none."""

    stretches: tuple[Stretch, ...]
    too_short: tuple[Stretch, ...] = ()
    stimuli: int = 0  # markers that were passed over


@dataclass(frozen=True)
class _Marker:
    """`name` is the label without a word such as "start". One that `ends` begins nothing."""

    time_s: float
    name: str
    starts: bool = False
    ends: bool = False


def labelled_stretches(recording: Recording, within: Span | None = None) -> Labelled:
    """Turn a recording's events into stretches that can be analysed, cut to `within`.

    The rules follow no paper. An event with a duration is a stretch, and so is a pair such as "task
    start" and "task end". Any other marker lasts until the next, unless it is a remark inside such
    a stretch, or one of many stimuli. Stretches of one label that touch are one.

    >>> events = [Event(0.0, "rest"), Event(60.0, "task start"), Event(99.0, "task end")]
    >>> found = labelled_stretches(Recording.from_intervals([1000] * 120, events=events))
    >>> [(stretch.label, stretch.start_s, stretch.end_s) for stretch in found.stretches]
    [('rest', 0.0, 60.0), ('task', 60.0, 99.0)]
    """
    events = sorted((e for e in recording.events if e.label.strip()), key=lambda e: e.time_s)
    stated = _joined([_stated(event) for event in events if event.duration_s > 0])
    moments = [event for event in events if not event.duration_s > 0]
    markers = [_marker(event) for event in _without_stimuli(moments)]
    pairs, single = _paired(markers)
    lasting = [s for s in (*stated, *pairs) if s.end_s - s.start_s >= SHORTEST_S]
    found = _joined([*stated, *pairs, *_until_the_next(single, lasting, recording.end_s)])
    first_s, last_s = within or (-math.inf, math.inf)
    cut = [replace(s, start_s=max(s.start_s, first_s), end_s=min(s.end_s, last_s)) for s in found]
    kept, short = list[Stretch](), list[Stretch]()
    for stretch in (s for s in cut if s.start_s < s.end_s):
        (kept if _is_long_enough(stretch, recording) else short).append(stretch)
    return Labelled(tuple(kept), tuple(short), len(moments) - len(markers))


def _stated(event: Event) -> Stretch:
    end_s = event.time_s + event.duration_s
    return Stretch(event.label.strip(), event.time_s, end_s, event.paced_per_min, event.is_step)


def _without_stimuli(moments: Sequence[Event]) -> list[Event]:
    """A marker is judged with all of its label. "Trial 1" to "Trial 80" count as one label."""
    stems = {event.label: re.sub(r"[\d\s]+", "", event.label) for event in moments}
    spellings = Counter(stems.values())
    kinds = [
        stems[e.label] if spellings[stems[e.label]] >= _MANY_MARKERS else e.label for e in moments
    ]
    near = np.diff([-math.inf, *(event.time_s for event in moments), math.inf]) < _CROWDED_S
    crowded = Counter(kind for at, kind in enumerate(kinds) if near[at] and near[at + 1])
    stimuli = {
        kind
        for kind, count in Counter(kinds).items()
        if count >= _MANY_MARKERS and crowded[kind] > count / 2
    }
    return [event for event, kind in zip(moments, kinds, strict=True) if kind not in stimuli]


def _marker(event: Event) -> _Marker:
    label = event.label.strip()
    for form in _EDGE_FORMS:
        if len(label) <= _LONGEST_EDGE and (edge := form.fullmatch(label)):
            starts = bool(edge["starts"])
            return _Marker(event.time_s, edge["name"] or label * starts, starts, not starts)
    return _Marker(event.time_s, label)


def _paired(markers: Sequence[_Marker]) -> tuple[list[Stretch], list[_Marker]]:
    """The stretches from a start to the end of that name, and the markers that are left."""
    begun: dict[str, int] = {}
    pairs, used = [], set()
    for at, marker in enumerate(markers):
        if not marker.ends:
            begun[marker.name.casefold()] = at
        elif (first := begun.pop(marker.name.casefold(), None)) is not None:
            pairs.append(Stretch(markers[first].name, markers[first].time_s, marker.time_s))
            used |= {first, at}
    return pairs, [marker for at, marker in enumerate(markers) if at not in used]


def _until_the_next(
    markers: Sequence[_Marker], lasting: Sequence[Stretch], end_s: float
) -> Iterator[Stretch]:
    starts_s, ends_s = np.reshape([(s.start_s, s.end_s) for s in lasting], (-1, 2)).T
    all_s = np.r_[[float(marker.time_s) for marker in markers], starts_s]
    # One that holds all else, such as "experiment", is a frame, and its markers are no remarks.
    is_frame = (starts_s <= all_s.min(initial=math.inf)) & (ends_s >= all_s.max(initial=0))
    is_frame &= len(all_s) > 2

    def is_remark(marker: _Marker) -> bool:
        inside = (starts_s <= marker.time_s) & (marker.time_s < ends_s) & ~is_frame
        return not marker.starts and bool(inside.any())

    kept = [marker for marker in markers if not is_remark(marker)]
    edges_s = np.sort(np.r_[[marker.time_s for marker in kept], starts_s, ends_s, end_s])
    for marker in kept:
        if not marker.ends and marker.time_s < end_s:
            next_s = edges_s[np.searchsorted(edges_s, marker.time_s, "right")]
            yield Stretch(marker.name, marker.time_s, float(next_s))


def _joined(stretches: Sequence[Stretch]) -> list[Stretch]:
    by_label: dict[str, list[Stretch]] = defaultdict(list)
    for stretch in sorted(stretches, key=lambda s: s.start_s):
        own = by_label[stretch.label]
        if own and stretch.start_s <= own[-1].end_s + _TOUCHING_S:
            own[-1] = replace(own[-1], end_s=max(own[-1].end_s, stretch.end_s))
        else:
            own.append(stretch)
    joined = (stretch for own in by_label.values() for stretch in own)
    return sorted(joined, key=lambda s: (s.start_s, s.end_s, s.label))


def _is_long_enough(stretch: Stretch, recording: Recording) -> bool:
    first, stop = np.searchsorted(recording.end_times_s, [stretch.start_s, stretch.end_s], "right")
    seconds = min(stretch.end_s, recording.end_s) - max(stretch.start_s, recording.start_s)
    return bool(seconds >= SHORTEST_S and recording.valid[first:stop].sum() >= FEWEST_BEATS)
