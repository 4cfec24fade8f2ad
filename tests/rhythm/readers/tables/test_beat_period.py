"""The shapes of beats are found in samples at any rate, and not among intervals."""

import numpy as np
import pytest

from benchmarks.bare_columns import cuts, hearts
from rhythm import read
from rhythm.readers.tables.beat_period import rows_per_beat
from tests.rhythm.readers.tables.written import RR, only, table, verdict
from tests.support import ecg, fingertip, intervals, real

ROWS = np.arange(900)
NOISE = np.random.default_rng(0).normal(size=900)


@pytest.mark.parametrize("rate_hz", [20, 25, 31, 36, 44, 130, 500, 2000])
@pytest.mark.parametrize("gain", [200, -200])
def test_an_ecg_at_any_rate_is_never_intervals(rate_hz, gain):
    counts = np.round(1500 + gain * ecg(RR[: 90 if rate_hz < 45 else 20], rate_hz)[0])
    assert rows_per_beat(counts) == pytest.approx(0.88 * rate_hz, rel=0.03)
    assert verdict(table("", counts)).startswith("asks rate_hz")


def test_the_coarse_ecg_asks_for_its_rate():
    assert verdict(real("faults/coarse_ecg.txt")[0].read_text()).startswith("asks rate_hz")


def test_a_pulse_wave():
    assert rows_per_beat(fingertip(RR[:40])[1][:, 0]) == pytest.approx(0.88 * 30, rel=0.03)


@pytest.mark.parametrize(
    "values",
    [
        900 + 80 * np.sin(ROWS / 3) + NOISE,
        800 + 200 * (ROWS % 40 < 12) + 5 * NOISE,
        700 + 9.0 * (ROWS % 30),
        np.resize([250.0, 250, 1500, 250, *[500] * 4, *[750] * 4], 900),
    ],
    ids=["slow breaths", "two levels", "teeth", "a typed bar"],
)
def test_other_things_that_repeat(values):
    assert rows_per_beat(values) is None


@pytest.mark.parametrize("every", [3, 5, 6, 7, 11, 15, 23, 40])
def test_a_misplaced_beat_at_a_fixed_count_is_no_qrs_complex(every):
    values = intervals(900) + 300 * (ROWS % every == 1) - 300 * (ROWS % every == 2)
    assert only(table("", values)).intervals_ms.tolist() == values.tolist()


def test_the_regular_spikes_are_intervals():
    recording = read(real("faults/regular_spikes.txt")[0])
    assert recording.intervals_ms.mean() == pytest.approx(849.0, abs=0.05)
    assert not recording.origin.doubts
    assert (~recording.valid).sum() >= 58  # one for each spike


@pytest.mark.parametrize("minutes", [5, 10])
def test_a_sleepers_swings_are_no_pulse_wave(minutes):
    real("nights/*")
    wholes = [*hearts("whole days", 1), *hearts("sleep", 0)[-2:]]
    assert not any(rows_per_beat(cut) for whole in wholes for cut in cuts(whole, minutes, 999))
