import numpy as np
import pytest

from tests.rhythm.readers.examples import RR, opened


@pytest.mark.parametrize("rate", ["2000", "2.000000e+03", "2E3", "2000,0"])
def test_physiozoo_takes_its_rate_in_any_spelling(rate):
    header = f"---\nMammal: dog\nFs: {rate}\nChannels:\n  - type: peak\n    unit: index\n---\n"
    peaks = "\n".join(map(str, 100 + 2 * np.r_[0, np.cumsum(RR)]))
    assert opened(header + peaks).intervals_ms.tolist() == RR.tolist()
