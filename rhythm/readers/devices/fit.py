"""FIT activities. Only the `hrv` messages and the local start time are read, never positions."""

from datetime import datetime, timedelta

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers import refusals
from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_PAUSE_S = 10


def recognises(source: Source) -> bool:
    return source.head[8:12] == b".FIT"


def read(source: Source, options: ReadOptions) -> list[Recording]:
    import fitdecode

    intervals_s: list[float] = []
    pauses_s: dict[int, float] = {}
    first = last = zone = None
    beats_at_last = 0
    try:
        with fitdecode.FitReader(
            source.read_bytes(),
            check_crc=fitdecode.CrcCheck.RAISE,
            error_handling=fitdecode.ErrorHandling.IGNORE,
        ) as frames:
            for frame in frames:
                if not isinstance(frame, fitdecode.FitDataMessage):
                    continue
                if frame.name == "hrv":
                    slots = frame.get_value("time", fallback=None)
                    intervals_s += [
                        s
                        for s in (slots if isinstance(slots, tuple | list) else [slots])
                        if s is not None
                    ]
                elif isinstance(stamp := frame.get_value("timestamp", fallback=None), datetime):
                    if frame.name == "record":
                        # Beats carry no stamp; a stopped timer shows in the records around them.
                        lost_s = (stamp - (last or stamp)).total_seconds() - sum(
                            intervals_s[beats_at_last:]
                        )
                        if lost_s > _PAUSE_S and intervals_s:
                            pauses_s[beats_at_last] = pauses_s.get(beats_at_last, 0) + lost_s
                        first, last, beats_at_last = first or stamp, stamp, len(intervals_s)
                    elif isinstance(
                        local := frame.get_value("local_timestamp", fallback=None), datetime
                    ):
                        zone = local - stamp
    except fitdecode.FitError:
        raise ReadError("The FIT file is cut short or damaged. Export it again.") from None
    if not intervals_s:
        raise refusals.no_beats(
            "The FIT file holds no beats: the watch logs them only with HRV logging switched on "
            "and a chest strap worn."
        )
    draft = Draft("FIT", {"Unit": "ms"})
    if first and zone is not None and abs(zone) < timedelta(hours=15):
        draft.starts_at(first + zone)
    paused_s = np.zeros(len(intervals_s) + 1)
    paused_s[list(pauses_s)] = list(pauses_s.values())
    stamps_s = np.cumsum(intervals_s + paused_s[:-1]) if pauses_s else None
    return [draft.from_intervals(np.array(intervals_s) * 1000, stamps_s=stamps_s)]
