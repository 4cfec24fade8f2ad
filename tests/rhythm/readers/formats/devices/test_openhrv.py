import pytest

from tests.rhythm.readers.examples import RR, opened, rows


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("sep=,\nEvent,Value,Timestamp\n", "InterBeatInterval,{rr},{at}\nHrvTarget,200,{at}"),
        ("timestamp;value;event\n", "{at};{rr};InterBeatInterval\n{at};200;HrvTarget"),
    ],
)
def test_other_events_of_an_edited_openhrv_log_are_no_beats(header, row):
    row = row.replace("{at}", "{at:%Y-%m-%dT%H:%M:%S.%f}")
    assert opened(rows(header, row)).intervals_ms.tolist() == RR.tolist()
