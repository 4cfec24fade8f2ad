"""Which of a file's channels holds the heart, and what to say if none does."""

import re
from dataclasses import dataclass, replace

from rhythm.beats import LOWEST_RATE_HZ, HeartKind, Trial, Trust, survey, without_pacing
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.headers import words
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.refusals import no_beats
from rhythm.readers.waves.breathing_channel import is_on_and_off, looks_like_breathing
from rhythm.readers.waves.channel import Channel
from rhythm.recording import Signal

_MOST_TRIED = 12
_GOOD_COVERAGE = 0.6
_SLOWEST_TRIGGERED_BEAT_S = 1.5
_FASTEST_PACED_S = 0.3  # the R waves of a small animal are as narrow as spikes
_AS_GOOD = 0.05
_ECG_BONUS = 0.15  # for its sharper timing
# Steps, tremor and triggers can look much like a pulse, so these are tried only on request.
_OTHER_SENSORS = re.compile(
    r"\b(acc(el\w*)?|gyro?(scope)?|mag(netometer)?|e[emo]g|eda|gsr|temp(erature)?|trig(ger)?|ttl)"
    r"[\dxyz]*\b|conductance|beschleunig"
)


@dataclass(frozen=True)
class Heart:
    """A channel in which beats were found, with the trial that found them."""

    channel: Channel
    signal: Signal
    trial: Trial
    paced: bool = False  # whether spikes were taken out of `signal`

    @property
    def merit(self) -> float:
        """Its rank among channels: the share of time that its beats fill, and more for an ECG."""
        return self.trial.traits.coverage + (_ECG_BONUS if self.signal.kind == "ecg" else 0)


def candidates(
    channels: list[Channel], options: ReadOptions, breathing: Channel | None, guess: int | None
) -> list[Channel]:
    """The channels that may hold a heart, the likeliest first."""
    if options.content == "breathing":
        return []
    if options.column:
        names = [channel.name for channel in channels]
        return [channels[find_column(names, options.column) if guess is None else guess]]
    free = [c for c in channels if c is not breathing and c.kind != "breathing"]
    axes = {"x", "y", "z"} if {"x", "y", "z"} <= {words(c.name) for c in channels} else set()
    likely = [
        c
        for c in free
        if c.kind != "other" or not (_OTHER_SENSORS.search(words(c.name)) or words(c.name) in axes)
    ]
    if options.content in LOWEST_RATE_HZ:
        likely = likely or free or channels
    return sorted(
        likely,
        key=lambda c: (
            c.kind == "other",
            c.kind != (options.content or "ecg"),
            guess is None or c is not channels[guess],
            words(c.name) not in ("ii", "mlii"),  # lead II shows the tallest R wave
        ),
    )


def find_heart(channels: list[Channel], options: ReadOptions) -> Heart | None:
    """Find the channel with the best heartbeat among the `candidates`; None if none has one.

    Unnamed ones count only if no named one has beats.
    """
    tried = [c for c in channels if c.rate_hz >= min(LOWEST_RATE_HZ.values())][:_MOST_TRIED]
    stated = options.content in LOWEST_RATE_HZ
    if not stated or len(tried) > 1:
        for named in (True, False):
            trust = Trust.NAMED if named or options.column else Trust.NONE
            if heart := _best([c for c in tried if (c.kind != "other") == named], options, trust):
                return heart
    return _best(tried, options, Trust.STATED) if stated else None


def _best(channels: list[Channel], options: ReadOptions, trust: Trust) -> Heart | None:
    kinds = tuple(LOWEST_RATE_HZ)
    if options.content in kinds:
        kinds = (options.content,)
    best = None
    for channel in channels:
        heart = _heart_in(channel, kinds, trust, options.inverted)
        if heart is None or (trust == Trust.NONE and _is_the_breath(heart.signal, heart.trial)):
            continue
        if best is None or heart.merit > best.merit:
            best = heart
        as_expected = heart.signal.kind in ("ecg", channel.kind)
        if as_expected and heart.trial.traits.coverage > _GOOD_COVERAGE:
            break
    return best


def _heart_in(
    channel: Channel, kinds: tuple[HeartKind, ...], trust: Trust, inverted: bool | None
) -> Heart | None:
    signal, heart = channel.signal(channel.kind), None
    if trial := survey(signal, kinds, trust, inverted):
        heart = Heart(channel, replace(signal, kind=trial.search.kind), trial)
    if "ecg" in kinds and (levelled := without_pacing(signal)):
        trial = survey(levelled, ("ecg",), trust, inverted)
        if trial and trial.traits.interval_s > _FASTEST_PACED_S:
            paced = Heart(channel, replace(levelled, kind="ecg"), trial, paced=True)
            return heart if heart and heart.merit > paced.merit + _AS_GOOD else paced
    return heart


def _is_the_breath(signal: Signal, trial: Trial) -> bool:
    """A belt that the heart knocks on, or a trigger at each breath."""
    slow = trial.traits.interval_s > _SLOWEST_TRIGGERED_BEAT_S
    return looks_like_breathing(signal) or (slow and is_on_and_off(signal))


def no_heart(channels: list[Channel], tried: list[Channel], options: ReadOptions) -> ReadError:
    """Make the error for a file in which no heartbeat was found.

    It is a question only where another column could help, and otherwise a refusal.
    """
    if not tried:
        return no_beats(
            f"It holds no heartbeat: by name, {_listed(channels)} measured something else. "
            "If a name is wrong, choose that column and say what it holds."
        )
    rate_hz = max(channel.rate_hz for channel in tried)
    as_ecg = options.content == "ecg" or (
        options.content != "pulse" and all(channel.kind == "ecg" for channel in tried)
    )
    if rate_hz < LOWEST_RATE_HZ["ecg" if as_ecg else "pulse"]:
        why = (
            f"No heartbeat was found in {_listed(tried)}: {rate_hz:g} Hz is too slow to hold "
            f"single beats. A pulse wave needs {LOWEST_RATE_HZ['pulse']:g} Hz or more and an ECG "
            f"{LOWEST_RATE_HZ['ecg']:g} Hz, so check the sampling rate."
        )
    else:
        why = (
            f"No heartbeat was found in {_listed(tried)}: at {rate_hz:g} Hz nothing there repeats "
            "as a heart does. Check the sampling rate."
        )
        if options.content not in LOWEST_RATE_HZ:
            if len(tried) == 1 and looks_like_breathing(tried[0].signal("other")):
                why = f"No heartbeat was found in {_listed(tried)}: it looks like breathing."
            why += " If it is an ECG or a pulse wave after all, say that the column holds one."
    others = [c for c in channels if all(c is not t for t in tried)] if options.column else []
    untried = [c for c in others or tried[_MOST_TRIED:] if c.rate_hz >= LOWEST_RATE_HZ["pulse"]]
    if untried:
        return AmbiguousFileError(
            f"{why} Choose the column with the ECG or pulse wave; not tried: {_listed(untried)}.",
            "column",
        )
    return no_beats(why)


def _listed(channels: list[Channel]) -> str:
    return ", ".join(channel.name for channel in channels[:_MOST_TRIED])
