"""What the words above a table say. They are hints: the numbers have the last word."""

import re
import unicodedata
from functools import lru_cache

from rhythm.readers.units import BLUETOOTH_TICK_S, UNITS_S

# The first that matches counts, so "RR interval time" is an interval and "HRV [ms]" is not.
_MEANINGS = {
    "summary": r"rmssd|sdnn|avnn|pnn ?50|\bhrv\b(?!.*\b(rr|ibi)\b)|\blf\b|\bhf\b|mean ?(rr|hr)",
    "resampled": r"sampled ?ibi|(resampled|interpolated) (rr|nn|ibi)",
    "untimed": r"(raw|live) ?ibi",  # HeartMath's beats, which have nothing to do with their row
    "flag": r"^(offline|blocker|arte?i?fact|masked|invalid)$",
    "valid": r"^(is )?valid$",
    "ignored": r"error|contact|since start|rpm|quality|spo2|\b(qtc?|pr|pq|qrs|st) (interval|dur)",
    "person": r"^(subj(ect)?|sub|participant|person|patient|user|athlete|animal|member|student"
    r"|volunteer|proband|teilnehmer|versuchsperson|sujet|sujeto|pid|vp|pp id)"
    r"( ?(id|no|nr|number|code|name))?$",
    "breathing": r"\bresp(?!onse)|\brsp\b|breath|\batem|atmung|thorax|\bthor\b|abdo|airflow"
    r"|\bflow\b|\bflujo\b|\bpzt\b|\brip\b|дыхан|呼吸|\b(in|ex)(halation|s?pi(ration)?)s?\b|spirom"
    r"|^(?!.*\b(blood|stroke)\b).*\bvolum\w* (l|lit(er|re)s?)$|\b(lung|tidal) vol|\bnasal\b",
    "intervals": r"\b(r ?r|nn|pp|ibi|rri|nni|ppi)s?(ms)?\d*\b|inter ?beat|abstand|heart period"
    r"|^(?!.*\b(sampl\w+|stride|step|gait|time|logging) interval).*interval"
    r"|интервал|間隔|间期|^duration$",
    "beat-times": r"peak|\bbeat times?\b|\br times?\b|\b(r|qrs) (loc|pos|ind|idx|sample)",
    "ecg": r"ecg|ekg|экг|心電|心电|\blead\b|^(ml)?i{1,3}$|^av[rlf]$|^v\d?$|^mcl\d$|^c[mc]5$",
    "heart-rate": r"\b(hr|hf|fc|bpm)\b|heart ?rate|pulse ?rate|herzfrequenz|\bpuls\b|frequence card"
    r"|frecuencia card|hartslag|\bsyke\b|пульс|чсс|心拍|心率",
    "sensor": r"\b(eda|gsr|scl|scr|eeg|emg|eog|temp|acc|accel\w*|acc ?[xyz]|gyro\w*|magnetometer"
    r"|hpa|mbar|lux|baro\w*|co2|stride|steps?|gait)\b|conductance|temperatur|humidity|altitude"
    r"|elevation|\bspeed|cadence|\bpower|distance|\bweight|\bprice|glucose|air pressure|latitude"
    r"|longitude|reaction time|response time|microsiemens",
    "pulse": r"ppg|pleth|\bbvp\b|pulse|cardiac|\babp\b|\bart\b|\bbp\b|pressure",
    "time": r"time|zeit|temps|tiempo|\btempo\b|tijd|\btid\b|aika|czas|elapsed|\bmi(lli|cro)s$"
    r"|время|時間|时间|\bt\b|\bsec|date|^ts$|^clock",
    "stage": r"\b(lap|stage|phase|condition|activity|event|marker|label|type|state|status|segment"
    r"|epoch|block|posture|task|annotation|comment|note|symbol|class|flag|packet|minute|hour)s?\b",
    "index": r"^(n|no|nr|i|index|idx|row|beat|beat (no|nr|number)|number|)$",
    "group": r"\b(id|name|session|recording|record|file|filename|device|trial|run|serial)\b",
}
_UNIT_WORDS = {
    r"\bns\b|nanos": "ns",
    r"\b[uμ]s\b|micros(?!iemens)|\b[uμ]sec": "us",
    r"\b(rri?s?|ibi|nn)?ms\b|msec|millis|\bмс\b": "ms",
    r"\bs\b|\bsec|\bsek|\bс\b|秒": "s",
    r"\bmin(ute)?s?\b": "min",
    r"\b(h|hours?)\b": "h",
}
_NUMBER = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)"
_TICKS = re.compile(r"\b(?:1|s|sec) ?/ ?(\d{2,5})\b(?!/)", re.IGNORECASE)
LONGEST_NAME_WORDS = 4


@lru_cache(maxsize=1024)
def words(header: str) -> str:
    """Reduce a header to lower-case words without accents, with single spaces between."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


@lru_cache(maxsize=1024)
def meaning(header: str) -> str | None:
    """Tell what a header says that its column holds, such as "intervals"; None if nothing."""
    text = words(header)
    if not header:
        return None
    return next((name for name, pattern in _MEANINGS.items() if re.search(pattern, text)), None)


def seconds_per_unit(header: str) -> float | None:
    """The length in seconds of the unit of time that a header names; None if it names none."""
    if ticks := _TICKS.search(header.partition("](")[0]):
        return 1 / int(ticks[1]) if int(ticks[1]) else None
    text = _unit_text(header)
    if re.search(r"\b1024(ths)?\b(?! hz)", text):
        return BLUETOOTH_TICK_S
    return next(
        (UNITS_S[unit] for word, unit in _UNIT_WORDS.items() if re.search(word, text)), None
    )


def counts_samples(header: str) -> bool:
    """Whether a header says that its numbers are samples, ticks or indices."""
    counts = r"\b(samples?|ticks?|idx|indices)\b(?! (rate|freq))"
    return re.search(counts, _unit_text(header)) is not None


def measures_voltage(header: str) -> bool:
    """Whether a header names a voltage or a converter's counts as its unit."""
    return re.search(r"\b([muμ]v|volts?|voltage|adc)\b", _unit_text(header)) is not None


def measures_flow(name: str, unit: str) -> bool:
    """Whether a breathing channel's name or unit says that it measures the flow of air.

    Warmth and pressure at the nose follow the flow, not the volume.
    """
    flow = r"flow|flujo|fluss|\bdebit\b|nasal|cannula|thermist|thermoc|\bm?l (s|sec|min)$"
    return re.search(flow, words(f"{name} {unit}")) is not None


def _unit_text(header: str) -> str:
    """A column's name is searched whole; of a sentence, only brackets and what follows "in"."""
    text = words(header)
    is_sentence = re.search(r"[:=']|\b\d+ \w", header) or len(text.split()) > LONGEST_NAME_WORDS
    if not is_sentence:
        return text
    marked = re.findall(r"[\[(]([^\])\d]+)[\])]|\b(?:in|units?\W*) (\S+)", header, re.IGNORECASE)
    return words(" ".join(part for pair in marked for part in pair))


def stated_rate_hz(text: str) -> float | None:
    """A sampling rate written out in title rows."""
    if match := re.search(rf"{_NUMBER} ?msec/sample", text):
        return 1000 / period if (period := float(match[1].replace(",", "."))) else None
    label = r"(?:\bfs|sampl\w*[ _]?(?:rate|freq\w*)|abtastrate)[^\w\n]*(?:hz[^\w\n]*)?"
    if not (match := re.search(rf"{label}{_NUMBER} ?(khz)?", text, re.IGNORECASE)):
        return None
    rate_hz = float(match[1].replace(",", ".")) * (1000 if match[2] else 1)
    return rate_hz if 0 < rate_hz < float("inf") else None


def rate_in_name_hz(name: str) -> float | None:
    """The sampling rate in a file's name, as in "ecg_250Hz.csv"; None if there is none."""
    match = re.search(r"(?<![\d.])(\d{1,5}(?:\.\d+)?)[ _]?hz", name, re.IGNORECASE)
    return float(match[1]) or None if match else None
