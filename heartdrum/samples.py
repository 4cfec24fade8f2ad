"""The bundled recordings."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from heartdrum.locations import ROOT
from rhythm.readers.session_file import SUFFIX, load_session
from rhythm.readers.source import Source
from rhythm.session import Session
from rhythm.simulation.presets import PRESETS

FOLDER = ROOT / "sample_sessions"
DEFAULT_SAMPLE = "five-minutes"
BREATHING_SAMPLE = "breathing"
_NSRDB = (
    "MIT-BIH Normal Sinus Rhythm Database (PhysioNet; Goldberger et al. "
    "2000), by way of pyHRV (BSD-3-Clause)."
)


@dataclass(frozen=True)
class Sample:
    """A sample without a credit is simulated. `notes` travel with the recording."""

    name: str
    title: str
    shows: str
    credit: str = ""
    notes: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        return FOLDER / f"{self.name}{SUFFIX}"


SAMPLES = {
    sample.name: sample
    for sample in (
        Sample(
            "five-minutes",
            "A real heart, five minutes",
            "A healthy adult, at the length most people record.",
            _NSRDB,
        ),
        Sample(
            BREATHING_SAMPLE,
            "A real pulse wave with breathing",
            "Ten minutes, timed at an inferred 40 Hz. The pulse follows the breath, "
            "but the two are not locked.",
            "Test data of peakdet 0.6.1 (Ross Markello and the physiopy community; Apache-2.0).",
            (
                "The source gives no sampling rate: 40 Hz is inferred from peakdet's early tests. "
                "Every time and rate depends on that; beats per breath do not.",
                "The pulse follows the breath, but the two are not locked.",
            ),
        ),
        Sample(
            "hour",
            "A real heart, one hour",
            "Long enough for the paper's hourly thresholds.",
            _NSRDB,
        ),
        Sample(
            "ectopic",
            "A real ECG with many premature beats",
            "Shows how beats are found and what gets masked.",
            "MIT-BIH Arrhythmia Database, record 208 (Moody and Mark 2001; "
            "PhysioNet), by way of sleepecg (BSD-3-Clause).",
        ),
        Sample(
            "pulse-wave",
            "A real pulse wave",
            "An optical sensor, movement artefacts and all.",
            "HeartPy example data (van Gent et al. 2019; MIT licence).",
        ),
        *(
            Sample(name, f"{PRESETS[name].title} (simulated)", PRESETS[name].shows)
            for name in ("4to1", "7to2", "uncoupled", "night")
        ),
    )
}


@cache
def load_sample(name: str) -> Session:
    return load_session(Source.from_path(SAMPLES[name].path))
