"""The made-up files that each show a fault of a format or of the search for beats."""

import json

import pytest

from rhythm import read
from rhythm.errors import ReadError
from tests.support import real


@pytest.mark.parametrize(
    ("name", "gaps"),
    [
        ("ecg_jolt_at_start.csv", 0),
        ("paced.csv", 0),
        ("tenth_second_records.edf", 0),
        ("gaps.edf", 1),
    ],
)
def test_a_good_file_keeps_all_its_beats(name, gaps):
    expected = json.loads(real("faults/expected.json")[0].read_text())[name]
    recording = read(*real(f"faults/{name}"))
    assert recording.intervals_ms.mean() == pytest.approx(expected["mean_ms"], abs=0.5)
    assert recording.valid.all() and recording.after_gap.sum() == gaps


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("labchart_breath_triggers.txt", "no heartbeat"),
        ("piezo_belt_alone.txt", "looks like breathing"),
        ("unplugged_input.txt", "No heartbeat"),
    ],
)
def test_what_is_no_heart_is_refused(name, said):
    with pytest.raises(ReadError, match=said):
        read(*real(f"faults/{name}"))
