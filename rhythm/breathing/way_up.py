"""Whether a breathing signal is upside down.

Two things tell, and neither is sure: the pulse is quicker while the lungs are full, and lungs rest
for longer empty than full. The constants were chosen on every second person of `benchmarks.belts`.
"""

from dataclasses import replace

import numpy as np

from rhythm.breathing.breaths import breathing_wave
from rhythm.breathing.recorded import usable_breathing
from rhythm.recording import Recording
from rhythm.series import band_pass, body_pace, moving_mean, rr_series

_BAND_HZ = (0.05, 0.8)
_SHORTEST_S = 45.0
_EVENING_S = 20  # each stretch of this length is scaled alike, so that a sigh weighs little
_SMALLEST_SWAY_MS = 5.0  # below it the lungs' pull on the heart prevails, which may go either way
_DOUBTED = -0.35


def seems_upside_down(recording: Recording) -> bool:
    """Whether the breathing signal seems to fall as the lungs fill."""
    return uprightness(recording) < _DOUBTED


def uprightness(recording: Recording) -> float:
    """Score how upright the breathing signal is; 0 if too little of it can be used.

    The score is the wave's skewness plus its correlation with the pulse. Turning the signal over
    changes the sign.
    """
    pace = body_pace(recording)
    shortest_s = _SHORTEST_S / pace
    usable_s = recording.coverage * recording.duration_s
    if usable_breathing(recording) is None or usable_s < shortest_s:
        return 0.0
    wave = breathing_wave(recording)
    band_hz = (_BAND_HZ[0] * pace, _BAND_HZ[1] * pace)
    volume = band_pass(wave, *band_hz)
    power = moving_mean(volume**2, round(_EVENING_S * wave.rate_hz / pace))
    volume /= np.sqrt(np.maximum(power, 1e-9 * power.max()))
    beats = rr_series(recording, wave.rate_hz)
    # An interval tells of the pulse at its middle.
    centred = np.interp(beats.times_s + beats.values / 2000, beats.times_s, beats.values)
    quickening_ms = -band_pass(replace(beats, values=centred), *band_hz)
    known = wave.known & beats.known
    if known.sum() < shortest_s * wave.rate_hz:
        return 0.0
    volume, quickening_ms = volume[known], quickening_ms[known]
    volume = (volume - volume.mean()) / volume.std()
    sway_ms = float(np.mean(volume * quickening_ms))
    swayed = abs(sway_ms) >= _SMALLEST_SWAY_MS / pace
    return float(np.mean(volume**3)) + (sway_ms / float(quickening_ms.std()) if swayed else 0.0)
