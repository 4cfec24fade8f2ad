"""Units of time that tables use."""

import math
from collections.abc import Iterable

UNITS_S = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86_400.0}
DECIMAL_UNITS_S = (1.0, 1e-3, 1e-6, 1e-9)
BLUETOOTH_TICK_S = 1 / 1024
USUAL_BEAT_S = 0.8
_ANY_HEART_S = (0.06, 2.5)  # from a mouse's beat to the slowest human one
COMMON_RATES_HZ = (25, 50, 64, 100, 125, 128, 130, 200, 250, 256, 360, 500, 512, 1000, 1024, 2000)


def could_be_a_beat(length_s: float) -> bool:
    """Whether an interval lies between a mouse's and the slowest human one."""
    return _ANY_HEART_S[0] <= length_s <= _ANY_HEART_S[1]


def unit_name(unit_s: float) -> str:
    """Spell a unit of time for the user, such as "ms" or "1/1024 s"."""
    named = next((name for name, size in UNITS_S.items() if size == unit_s), None)
    return named.replace("us", "µs") if named else f"1/{1 / unit_s:g} s"


def nearest(size: float, choices: Iterable[float]) -> float:
    """The choice that differs from `size` by the smallest factor."""
    size = min(max(size, 1e-300), 1e300)
    return min(choices, key=lambda choice: abs(math.log(choice) - math.log(size)))
