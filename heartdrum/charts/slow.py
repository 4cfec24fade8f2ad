"""The correlogram, the time-frequency map, the 0.15 Hz band, the scan and transinformation."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import colours, curve, layered, picture, shaded, y_axis
from heartdrum.palette import BREATH, CHANCE, FOUND, HEART
from rhythm.series import moving_mean
from rhythm.slow.band import CENTRE_HZ, SlowBand
from rhythm.slow.correlogram import Correlogram
from rhythm.slow.event_scan import EventScan
from rhythm.slow.transinformation import Transinformation
from rhythm.slow.wavelet import WaveletMap

_MOST_SCAN_COLUMNS = 1200


def correlogram(found: Correlogram) -> Any:
    lags = np.arange(min(len(found.r), max(41, 3 * (found.long_lag or 0))))
    curves = {"intervals": HEART, "after a 3-beat average": BREATH}
    frame = pd.concat(
        pd.DataFrame({"lag": lags, "r": r[lags], "of": name})
        for name, r in zip(curves, (found.r, found.smoothed), strict=True)
    )
    lowest = round(frame.r.min() - 0.1, 1) if frame.r.min() > 0.2 else -1
    x = alt.X("lag:Q", title=f"Lag (beats of {found.mean_rr_s:.2f} s)", scale=alt.Scale(nice=False))
    lines = (
        alt.Chart(frame)
        .mark_line(point=True, strokeWidth=1.6)
        .encode(
            x,
            y_axis("r", "Serial correlation", domain=[lowest, 1], clamp=True),
            colours("of", curves),
            tooltip=["lag:Q", alt.Tooltip("r:Q", format=".2f")],
        )
    )
    periods = pd.DataFrame(
        [
            {"lag": lag, "wave": name}
            for name, lag in (("breathing", found.breathing_lag), ("long", found.long_lag))
            if lag
        ],
        columns=["lag", "wave"],
    )
    marks = alt.Chart(periods).encode(x)
    labels = marks.mark_text(
        align="left",
        dx=4,
        dy=alt.ExprRef("datum.wave == 'long' ? -3 : -18"),
        y="height",
        baseline="bottom",
        color=CHANCE,
        fontSize=12,
    ).encode(text="wave:N")
    return layered(marks.mark_rule(color=CHANCE, strokeDash=[4, 4]), labels, lines, height=300)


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
    layers = [picture(np.where(found.trusted, levels, np.nan), span, y, (low, high))]
    if len(found.times_s) and span[1] - span[0] <= 7200:
        ridge = found.ridge_hz
        ridge[1:][np.abs(np.diff(np.log(ridge))) > 0.2] = np.nan
        layers.append(curve(found.times_s, ridge, span, y, HEART, strokeWidth=2))
    if pace == 1:
        bands = pd.DataFrame(
            {
                "hz": [0.1, CENTRE_HZ, 0.2, 0.4],
                "band": ["0.1 Hz wave", "0.15 Hz rhythm", "usual breathing, 0.2-0.4 Hz", ""],
            }
        )
        marks = alt.Chart(bands).encode(y)
        text: dict[str, Any] = {
            "align": "right",
            "dx": -6,
            "dy": -8,
            "fontSize": 12,
            "fontWeight": "bold",
            "x": "width",
        }
        layers += [
            marks.mark_rule(color="#fff", strokeDash=[4, 4], opacity=0.8),
            marks.mark_text(
                **text, stroke="#00224e", strokeWidth=4, strokeJoin="round", aria=False
            ).encode(text="band:N"),
            marks.mark_text(**text, color="#fff").encode(text="band:N"),
        ]
    return layered(*layers, height=340)


def band(found: SlowBand) -> Any:
    times_s = found.series.times_s
    span, y = (
        (float(times_s[0]), float(times_s[-1])),
        y_axis("band", "0.15 Hz band (channel's unit)"),
    )
    return layered(
        shaded(found.spindles, span),
        curve(times_s, found.wave.real, span, y, HEART),
        curve(times_s, found.envelope, span, y, CHANCE),
    )


def event_scan(found: EventScan) -> Any:
    span = float(found.trigger_times_s[0]), float(found.trigger_times_s[-1])
    nearest = (
        np.searchsorted(found.trigger_times_s, np.linspace(*span, _MOST_SCAN_COLUMNS), side="right")
        - 1
    )
    low, high = (
        np.nanpercentile(found.values, [2, 98]) if np.isfinite(found.values).any() else (0, 1)
    )
    reach = (0.0, float(found.lags_s[-1]))
    y = y_axis("lag_s", "After the trigger's peak (s)", domain=list(reach), nice=False)
    return layered(
        picture((found.values[:, nearest] - low) / (high - low + 1e-9), span, y, reach), height=250
    )


def information(found: Transinformation) -> Any:
    span, y = (
        (float(found.times_s[0]), float(found.times_s[-1])),
        y_axis("bits", "Transinformation (bits)"),
    )
    known = moving_mean(np.isfinite(found.bits), 200)
    smooth = moving_mean(np.nan_to_num(found.bits), 200) / np.where(known > 0.3, known, np.nan)
    return layered(
        curve(found.times_s, found.bits, span, y, CHANCE, opacity=0.45, strokeWidth=0.8),
        curve(found.times_s, smooth, span, y, FOUND, strokeWidth=2.5),
        height=280,
    )
