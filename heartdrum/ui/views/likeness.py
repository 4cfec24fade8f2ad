"""A correlogram as plain bars, which grow with the projector's type as a chart would not."""

import streamlit as st

from rhythm.slow.correlogram import Correlogram

_LAGS = 32
_LABEL_EVERY = 5


def likeness_bars(found: Correlogram) -> None:
    bars = "".join(_bar(lag, r) for lag, r in enumerate(found.r[1 : _LAGS + 1].tolist(), 1))
    waves = [
        f"{name} every {lag} beats"
        for name, lag in (("ripples", found.breathing_lag), ("a slow wave", found.long_lag))
        if lag
    ]
    st.html(
        '<figure class="hd-bars"><figcaption><b>Correlogram: how alike, so many beats later?</b> '
        f"Found: {' and '.join(waves) or 'no wave'}.</figcaption>"
        f'<div role="img" aria-label="The correlogram, from 1 to {_LAGS} beats later">{bars}</div>'
        "</figure>"
    )


def _bar(lag: int, r: float) -> str:
    place = f"top:{50 - 50 * max(r, 0):.0f}%;height:{50 * abs(r):.0f}%"
    label = f"<small>{lag}</small>" if lag == 1 or lag % _LABEL_EVERY == 0 else ""
    return f'<span><i style="{place}"></i>{label}</span>'
