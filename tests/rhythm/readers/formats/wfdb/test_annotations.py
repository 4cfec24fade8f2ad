import pytest

from rhythm.errors import ReadError
from tests.rhythm.readers.examples import opened
from tests.rhythm.readers.lab_files import wave


@pytest.mark.parametrize("name", ["raw.bin", "holter.ecg"])
def test_raw_samples_are_not_taken_for_annotations(name):
    with pytest.raises(ReadError, match="not a format"):
        opened((1360 + 100 * wave(256)).astype("<i2").tobytes(), name)
