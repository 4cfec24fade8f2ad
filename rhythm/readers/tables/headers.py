"""What the words above a table say. They are hints: the numbers have the last word."""

import re
import unicodedata

# The first that matches counts, so "RR interval time" is an interval and "HRV [ms]" is not.
_MEANINGS = {
    "summary": r"rmssd|sdnn|avnn|pnn ?50|\bhrv\b(?!.*\b(rr|ibi)\b)|\blf\b|\bhf\b|mean ?(rr|hr)",
    "resampled": r"sampled ?ibi",
    "untimed": r"(raw|live) ?ibi",  # HeartMath's beats, which have nothing to do with their row
    "flag": r"^(offline|blocker|arte?i?fact|masked|invalid)$",
    "valid": r"^(is )?valid$",
    "ignored": r"error|contact|since start|rpm|quality|spo2",
    "breathing": r"\bresp(?!onse)|\brsp\b|breath|\batem|atmung|thorax|\bthor\b|abdo|airflow"
    r"|\bflow\b|\bpzt\b|\brip\b|дыхан|呼吸",
    "intervals": r"\b(r ?r|nn|pp|ibi|rri|nni|ppi)s?\b|interval|inter ?beat|abstand"
    r"|интервал|間隔|间期|^duration$|heart period",
    "ecg": r"ecg|ekg|экг|心電|心电|\blead\b|^(ml)?i{1,3}$|^av[rlf]$|^v\d?$|^mcl\d$|^c[mc]5$",
    "heart-rate": r"\b(hr|hf|fc|bpm)\b|heart ?rate|pulse ?rate|herzfrequenz|\bpuls\b|frequence card"
    r"|frecuencia card|hartslag|\bsyke\b|пульс|чсс|心拍|心率",
    "pulse": r"ppg|pleth|\bbvp\b|pulse|cardiac|\babp\b|\bart\b|\bbp\b|pressure",
    "beat-times": r"peak|\bbeat times?\b|\br times?\b",
    "time": r"time|zeit|temps|tiempo|\btempo\b|tijd|\btid\b|aika|czas"
    r"|время|時間|时间|\bt\b|\bsec|date",
    "index": r"^(n|no|nr|i|id|index|idx|row|beat|number|)$",
}
_UNITS_S = {
    r"\bns\b|nanos": 1e-9,
    r"\b[uμ]s\b|micros": 1e-6,
    r"\bms\b|msec|millis|\bмс\b": 1e-3,
    r"\bs\b|\bsec|\bsek|\bс\b|秒": 1.0,
    r"\bmin(ute)?s?\b": 60.0,
}
_NUMBER = r"(\d+(?:[.,]\d+)?)"


def words(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def meaning(header: str) -> str | None:
    text = words(header)
    if not header:
        return None
    return next((name for name, pattern in _MEANINGS.items() if re.search(pattern, text)), None)


def seconds_per_unit(header: str) -> float | None:
    text = words(header)
    return next((seconds for unit, seconds in _UNITS_S.items() if re.search(unit, text)), None)


def counts_samples(header: str) -> bool:
    return re.search(r"\bsamples?\b", words(header)) is not None


def stated_rate_hz(text: str) -> float | None:
    """A sampling rate written out in title rows."""
    if match := re.search(rf"{_NUMBER} ?msec/sample", text):
        return 1000 / period if (period := float(match[1].replace(",", "."))) else None
    label = r"(?:\bfs|sampl\w*[ _](?:rate|freq\w*)|abtastrate)[^\w\n]*(?:hz[^\w\n]*)?"
    match = re.search(label + _NUMBER, text, re.IGNORECASE)
    return float(match[1].replace(",", ".")) or None if match else None


def rate_in_name_hz(name: str) -> float | None:
    match = re.search(r"(?<![\d.])(\d{1,5})[ _]?hz", name, re.IGNORECASE)
    return float(match[1]) or None if match else None
