"""The filtered band, its envelope and its spindles."""

from typing import Any

from heartdrum.charts.parts import curve, layered, shaded, y_axis
from heartdrum.palette import CHANCE, HEART
from rhythm.slow.band import SlowBand


def band(found: SlowBand, unit: str) -> Any:
    times_s = found.series.times_s
    span, y = (
        (float(times_s[0]), float(times_s[-1])),
        y_axis("band", f"0.15 Hz band ({unit})"),
    )
    return layered(
        shaded(found.spindles, span),
        curve(times_s, found.wave.real, span, y, HEART),
        curve(times_s, found.envelope, span, y, CHANCE),
    )
