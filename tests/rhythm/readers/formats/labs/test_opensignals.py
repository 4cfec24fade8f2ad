import json

import pytest

from tests.rhythm.readers.examples import RR, opened, samples


@pytest.mark.parametrize(
    "device", [{"sensor": ["ECG", "RESP"]}, {"channels": [1, 2]}, {"label": ["A1", "A2"]}]
)
def test_opensignals_needs_no_list_of_columns(device):
    described = json.dumps({"dev": {"sampling rate": 200, **device}})
    header = f"# OpenSignals Text File Format\n# {described}\n# EndOfHeader\n"
    recording = opened(samples(header, "{i}\t0\t{uv:.0f}\t{belt:.2f}\t", 200))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
