"""The spectrum with its bands, and the Poincaré plot."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import MOST_POINTS, colours, layered, y_axis
from heartdrum.palette import BREATH, CHANCE, HEART
from rhythm.hrv import BANDS, Hrv

_BAND_COLOURS = {"VLF": CHANCE, "LF": HEART, "HF": BREATH}
_HEIGHT = 300


def spectrum(found: Hrv) -> Any:
    assert found.spectrum
    frame = pd.DataFrame(
        {"frequency_hz": found.spectrum.frequencies_hz, "ms2_per_hz": found.spectrum.density}
    ).dropna()
    shown = {name: _BAND_COLOURS[name] for name in found.spectrum.power_ms2}
    bands = pd.concat(
        frame[frame.frequency_hz.between(band.low_hz, band.high_hz)].assign(band=name)
        for name, band in BANDS.items()
        if name in shown
    )
    bands.attrs["table"] = pd.DataFrame  # the line's rows hold the same numbers
    x = alt.X("frequency_hz:Q", title="Frequency (Hz)").scale(domain=[0, frame.frequency_hz.max()])
    y = y_axis("ms2_per_hz", "Power density (ms²/Hz)", zero=True).stack(None)
    return layered(
        alt.Chart(bands).mark_area(opacity=0.7, aria=False).encode(x, y, colours("band", shown)),
        alt.Chart(frame).mark_line(color=CHANCE, strokeWidth=1).encode(x, y),
        height=_HEIGHT,
    )


def poincare(found: Hrv) -> Any:
    assert found.sd1_ms is not None and found.sd2_ms is not None
    pairs = found.pairs_ms
    if len(pairs) > MOST_POINTS:  # at random, as every nth could fall in step with a pattern
        pairs = np.random.default_rng(0).choice(pairs, MOST_POINTS, replace=False)
    turn = np.linspace(0, 2 * np.pi, 61)
    along, across = found.sd2_ms * np.cos(turn), found.sd1_ms * np.sin(turn)
    ellipse = found.pairs_ms.mean(axis=0) + np.c_[along - across, along + across] / np.sqrt(2)
    ends = [min(pairs.min(), ellipse.min()) - 10, max(pairs.max(), ellipse.max()) + 10]
    scale = alt.Scale(domain=ends, nice=True, zero=False)
    axes = (
        alt.X("rr_ms:Q", title="RR interval (ms)", scale=scale),
        alt.Y("next_rr_ms:Q", title="Next RR interval (ms)", scale=scale),
    )
    dots, diagonal, outline = (
        pd.DataFrame(points, columns=["rr_ms", "next_rr_ms"])
        for points in (pairs, np.c_[ends, ends], ellipse)
    )
    outline["step"] = np.arange(len(turn))
    diagonal.attrs["table"] = outline.attrs["table"] = pd.DataFrame
    return layered(
        alt.Chart(diagonal).mark_line(color=CHANCE, strokeWidth=1, aria=False).encode(*axes),
        alt.Chart(dots).mark_circle(color=HEART, size=16, opacity=0.45, aria=False).encode(*axes),
        alt.Chart(outline)
        .mark_line(color=BREATH, aria=False)
        .encode(*axes, order=alt.Order("step:Q")),
        height=_HEIGHT,
    )
