from datetime import time

import numpy as np
import pytest

from tests.rhythm.readers.tables.written import ENDS_S, RR, only, table


@pytest.mark.parametrize(
    ("text", "device"),
    [
        (table("duration,offline", RR, 0 * RR), "Polar Flow"),
        (table("timestamp,rr,since_start", ENDS_S, RR, ENDS_S), "HRV Logger"),
        (table("time,rr", ENDS_S, RR), "Table"),
    ],
    ids=lambda value: value[:12],
)
def test_a_known_header_names_its_device(text, device):
    assert only(text).origin.format == device


def test_elite_hrv_vouches_for_milliseconds_and_gives_the_start():
    fast = table("", np.round(RR / 2))
    elite, other = only(fast, "2024-03-09 23-59-45.txt"), only(fast, "run.txt")
    assert elite.origin.format == "Elite HRV" and elite.start_time == time(23, 59, 45)
    assert not elite.origin.notes and "Read as milliseconds" in other.origin.notes[0]


def test_a_simulated_table_stays_labelled():
    assert only("# Simulated\n" + table("", RR)).origin.simulated
    assert not only(table("", RR)).origin.simulated
