"""How far apart two files start, on whichever clock they share."""

from datetime import date, time

import pytest

from rhythm.readers.start import Start

LATE = Start(time(23, 59, 50), date(2024, 3, 9), unix_s=1.7e9, run_s=-2)


@pytest.mark.parametrize(
    ("other", "seconds"),
    [
        (Start(time(9), unix_s=1.7e9 + 4), 4),
        (Start(time(9), run_s=5), 7),
        (Start(time(0, 0, 5), date(2024, 3, 11)), 86_415),
        (Start(time(0, 0, 5)), 15),
        (Start(time(23, 59, 43)), -7),
        (Start(), None),
    ],
)
def test_seconds_until_another_start(other, seconds):
    assert LATE.seconds_until(other, latest_s=600) == seconds
