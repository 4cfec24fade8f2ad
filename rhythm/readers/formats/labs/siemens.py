"""The logs of a Siemens MRI scanner (.puls, .resp, .ecg): one long line, with codes among the
samples, and below it the times of its start and end."""

import re
from datetime import datetime, timedelta

import numpy as np

from rhythm.errors import AmbiguousFileError
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_NAMES = {"puls": "Pulse wave", "resp": "Breathing", "ecg": "ECG"}
_SETTINGS = re.compile(r"(?:(?:[1248]|16) +){2}\d+ +\d+ ")  # two flags, then two numbers or three
_MESSAGE = re.compile(r" 5002\s.*?(?:\s6002\b|\Z)", re.DOTALL)
_LOG_TIMES = re.compile(r"LogStartMDHTime: *(\d{1,8})\s+LogStopMDHTime: *(\d{1,8})")
_TRIGGERS = (5000, 6000)
_LEAD_OFFSET = 8192  # added once more to the samples of each further ECG lead
_RATES_HZ = (50, 100, 200, 400)
_RATE_TOLERANCE = 0.1
_DAY_MS = 86_400_000


def recognises(source: Source) -> bool:
    """Recognise a log by its opening settings, with its codes or its suffix."""
    text = source.head_text
    has_codes = " 5002 LOGVERSION" in text or "Freq Per:" in text or text.count(" 5000 ") > 1
    return _SETTINGS.match(text) is not None and (has_codes or _suffix(source) in ("puls", "resp"))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Take the codes out from among the samples, and detect the beats in what is left."""
    text = source.read_text().lstrip()
    stated = re.search(r"LOGVERSION_(PULS|RESP)", source.head_text)
    kind = stated[1].lower() if stated else _suffix(source)
    with parsing("Siemens log"):
        values = np.array(_MESSAGE.sub(" ", text).partition(" 5003")[0].split(), np.int32)
    has_leads = kind == "ecg" or (kind not in _NAMES and (values >= _LEAD_OFFSET).any())
    values = values[5 if has_leads else 4 :]
    values = values[~np.isin(values, _TRIGGERS)]
    draft, duration_s = Draft("Siemens log"), np.inf
    if times := _LOG_TIMES.search(text):
        draft.start_time = (datetime.min + timedelta(milliseconds=int(times[1]))).time()
        duration_s = (int(times[2]) - int(times[1])) % _DAY_MS / 1000 or np.inf
    if has_leads:
        leads = values // _LEAD_OFFSET
        waves = {f"ECG {lead + 1}": values[leads == lead] for lead in np.unique(leads)}
    else:
        # Newer scanners write further values after each sample.
        stride = max(1, round(len(values) / duration_s / max(_RATES_HZ)))
        waves = {_NAMES.get(kind, "channel 1"): values[::stride]}
    rate_hz = options.rate_hz or _rate_hz(max(map(len, waves.values()), default=0) / duration_s)
    channels = [Channel(name, rate_hz, wave.view) for name, wave in waves.items()]
    return [from_channels(channels, options, draft)]


def _suffix(source: Source) -> str:
    return source.basename.rpartition(".")[2].lower()


def _rate_hz(counted_hz: float) -> float:
    for rate_hz in _RATES_HZ:
        if abs(counted_hz / rate_hz - 1) < _RATE_TOLERANCE:
            return rate_hz
    raise AmbiguousFileError(
        "The times at the end of this Siemens log are missing or do not fit its samples. Give the "
        "sampling rate: 50 Hz on older scanners, 400 Hz on newer ones.",
        "rate_hz",
    )
