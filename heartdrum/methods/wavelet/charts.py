"""The time-frequency map and its ridge."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import Span, curve, layered, picture, y_axis
from heartdrum.palette import CHANCE, HEART
from rhythm.slow.band import CENTRE_HZ
from rhythm.slow.wavelet import WaveletMap

_VEIL = ("#ffffff00", "#d4d4d4b4", "#ffffff")
_BANDS = {0.1: "0.1 Hz\nwave", CENTRE_HZ: "0.15 Hz\nrhythm", 0.28: "usual\nbreathing"}
_FINER = 4  # than the map's rows, for a thin outline


def wavelet(found: WaveletMap, relative: bool, pace: float) -> Any:
    span = float(found.times_s[0]), float(found.times_s[-1])
    low, high = float(found.frequencies_hz[0]), float(found.frequencies_hz[-1])
    y = y_axis("hz", "Frequency (Hz)", type="log", domain=[low, high], nice=False).axis(
        values=[round(v * pace, 2) for v in (0.05, 0.1, 0.15, 0.2, 0.3, 0.5)],
        grid=False,
        format=".2f",
        labelOverlap=False,
        labelExpr="format(datum.value, '.2f')",
    )
    levels = (
        found.relative
        if relative
        else found.amplitude / (np.percentile(found.amplitude, 99.5) + 1e-9)
    )
    layers = [
        picture(np.where(found.trusted, levels, np.nan), span, y, (low, high)),
        _marks(found, span, y, (low, high)),
    ]
    if len(found.times_s) and span[1] - span[0] <= 7200:
        ridge = found.clear_ridge_hz
        ridge[1:][np.abs(np.diff(np.log(ridge))) > 0.2] = np.nan
        layers.append(curve(found.times_s, ridge, span, y, HEART, strokeWidth=2))
    if pace == 1:
        edges = alt.Chart(pd.DataFrame({"hz": [0.1, CENTRE_HZ, 0.2, 0.4]}))
        names = alt.Chart(pd.DataFrame({"hz": list(_BANDS), "band": list(_BANDS.values())}))
        layers += [
            edges.mark_rule(color="#fff", strokeDash=[4, 4], opacity=0.8).encode(y),
            # Beside the map, where they hide none of it.
            names.mark_text(
                align="left", x="width", dx=6, dy=-6, fontSize=12, lineBreak="\n", color=CHANCE
            ).encode(y, text=alt.Text("band:N")),
        ]
    return layered(*layers, height=310)


def _marks(found: WaveletMap, span: Span, y: alt.Y, y_span: Span) -> alt.Chart:
    """A veil over what noise could give, and an outline around the rest."""
    from scipy.ndimage import binary_dilation

    clear = np.repeat(found.clear, _FINER, axis=0)
    around = binary_dilation(clear, np.ones((3, 1 + 2 * -(-clear.shape[1] // 1000)), bool))
    veil = np.where(clear, 0, np.where(around, 1, 0.5))
    marks = picture(
        np.where(np.repeat(found.trusted, _FINER, axis=0), veil, np.nan), span, y, y_span, _VEIL
    )
    marks.data.attrs["table"] = lambda: pd.DataFrame(
        {"time_s": found.times_s, "rows_beyond_chance": found.clear.sum(axis=0)}
    )
    return marks
