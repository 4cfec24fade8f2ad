"""The science of Heartdrum. These names are the public interface; docs/api.md lists them."""

from rhythm.breathing.breaths import breaths
from rhythm.breathing.recorded import turn_breathing, usable_breathing
from rhythm.chance.coordination import prq_test, synchronisation_test
from rhythm.chance.patterns import pattern_test
from rhythm.chance.surrogates import surrogate
from rhythm.chance.swing import swing_test
from rhythm.cleaning import clean
from rhythm.coordination.gamma import synchronisation
from rhythm.coordination.recurrence import phase_recurrence
from rhythm.coordination.synchrogram import synchrogram
from rhythm.errors import HeartdrumError
from rhythm.hrv import hrv
from rhythm.night import find_night
from rhythm.patterns.classes import class_of, pattern_classes
from rhythm.patterns.predominance import predominance
from rhythm.patterns.statistics import pattern_statistics
from rhythm.patterns.symbols import symbols
from rhythm.ratio import Ratio
from rhythm.readers.many.batch import read
from rhythm.readers.options import ReadOptions
from rhythm.readers.session_file import save_session
from rhythm.recording import Recording, Signal
from rhythm.resonance import resonance_cycles, resonance_quality
from rhythm.series import channel_series
from rhythm.session import Session
from rhythm.simulation.model import Heart, Stage, simulate
from rhythm.simulation.presets import simulate_preset
from rhythm.slow.band import slow_band
from rhythm.slow.correlogram import correlogram
from rhythm.slow.event_scan import post_event_scan
from rhythm.slow.transinformation import transinformation
from rhythm.slow.wavelet import wavelet_map
from rhythm.sway.swing import swing

__all__ = [
    "Heart",
    "HeartdrumError",
    "Ratio",
    "ReadOptions",
    "Recording",
    "Session",
    "Signal",
    "Stage",
    "breaths",
    "channel_series",
    "class_of",
    "clean",
    "correlogram",
    "find_night",
    "hrv",
    "pattern_classes",
    "pattern_statistics",
    "pattern_test",
    "phase_recurrence",
    "post_event_scan",
    "predominance",
    "prq_test",
    "read",
    "resonance_cycles",
    "resonance_quality",
    "save_session",
    "simulate",
    "simulate_preset",
    "slow_band",
    "surrogate",
    "swing",
    "swing_test",
    "symbols",
    "synchrogram",
    "synchronisation",
    "synchronisation_test",
    "transinformation",
    "turn_breathing",
    "usable_breathing",
    "wavelet_map",
]
