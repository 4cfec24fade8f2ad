"""What the charts share: the time axis, thinning, pictures and shaded stretches."""

import io
from base64 import b64encode
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heartdrum.palette import FOUND, HEAT
from rhythm.arrays import FloatArray, IntArray

# Or each axis and scale is checked against the schema as it is made. A test checks whole charts.
alt.utils.schemapi.disable_debug_mode()

Span = tuple[float, float]
MOST_POINTS = 3000
HEIGHT = 210
_AXES_AND_LEGEND = 40
_LONGEST_LABEL = 24
_TICKS_S = (
    *(unit * n for unit in (1, 60) for n in (1, 2, 5, 10, 15, 30)),
    *(3600 * hours for hours in (1, 2, 4, 12, 24, 48, 240)),
)


def span_of_times(times_s: NDArray[Any]) -> Span:
    return float(times_s[0]), float(times_s[-1])


def time_axis(span: Span, field: str = "time_s") -> alt.X:
    step = next((step for step in _TICKS_S if (span[1] - span[0]) / step <= 10), _TICKS_S[-1])
    hours = step >= 60 and span[1] >= 3600
    large, small = (3600, 60) if hours else (60, 1)
    label = (
        f"floor(datum.value / {large}) + ':' + pad(floor(datum.value % {large} / {small}), 2, "
        "'0', 'left')"
    )
    ticks = np.arange(np.ceil(span[0] / step) * step, span[1] + 1e-6, step).tolist()
    return alt.X(
        f"{field}:Q",
        title=f"Time ({'h:min' if hours else 'min:s'})",
        scale=alt.Scale(domain=list(span), nice=False, zero=False),
        axis=alt.Axis(values=ticks, labelExpr=label, grid=False, labelOverlap=True),
    )


def y_axis(field: str, title: str, **scale: Any) -> alt.Y:
    return alt.Y(f"{field}:Q", title=title, scale=alt.Scale(**{"zero": False, **scale}))


def colours(field: str, by_name: dict[str, str], **legend: Any) -> alt.Color:
    scale = alt.Scale(domain=list(by_name), range=list(by_name.values()))
    return alt.Color(
        f"{field}:N",
        scale=scale,
        legend=alt.Legend(**{"title": None, "orient": "top", "labelLimit": 260, **legend}),
    )


def shortened(text: str) -> str:
    """A Vega expression that shortens a user's `text`, itself an expression, by whole characters.

    Vega's own limits cut an emoji in half, and no SVG can hold that.
    """
    return f"replace({text}, regexp('^(.{{{_LONGEST_LABEL - 1}}}).{{2,}}$', 'su'), '$1…')"


def users_labels() -> dict[str, Any]:
    """For an axis or a legend whose labels the user wrote."""
    return {"labelExpr": shortened("datum.label"), "labelLimit": 0}


def thinned(values: NDArray[Any], most: int = MOST_POINTS) -> IntArray:
    """Indices that keep the lowest and highest value of each bucket, and wholly empty buckets."""
    if len(values) <= most:
        return np.arange(len(values))
    size = -(-len(values) // (most // 2))
    rows = np.pad(values.astype(float), (0, -len(values) % size), constant_values=np.nan).reshape(
        -1, size
    )
    low, high = (
        np.nan_to_num(rows, nan=np.inf).argmin(axis=1),
        np.nan_to_num(rows, nan=-np.inf).argmax(axis=1),
    )
    return np.unique(np.r_[low, high] + np.tile(np.arange(len(rows)) * size, 2))


def curve(
    times_s: FloatArray, values: NDArray[Any], span: Span, y: alt.Y, colour: str, **mark: Any
) -> alt.Chart:
    """A line that breaks at NaN."""
    kept = thinned(values)
    frame = pd.DataFrame(
        {"time_s": times_s[kept], str(y.shorthand).removesuffix(":Q"): values[kept]}
    )
    style = {
        "color": colour,
        "strokeWidth": 1.3,
        "clip": True,
        "invalid": "break-paths-show-domains",
        **mark,
    }
    return alt.Chart(frame).mark_line(**style).encode(time_axis(span), y)


def shaded(stretches: Iterable[Span], span: Span, colour: str = FOUND) -> alt.Chart:
    """Stretches that lie closer than a pixel are drawn as one."""
    merged: list[list[float]] = []
    for start, end in stretches:
        if merged and 0 <= start - merged[-1][1] < (span[1] - span[0]) / 2000:
            merged[-1][1] = end
        else:
            merged.append([start, end])
    frame = pd.DataFrame(merged, columns=["from_s", "to_s"], dtype=float)
    return (
        alt.Chart(frame)
        .mark_rect(color=colour, opacity=0.2, clip=True, aria=False)
        .encode(time_axis(span, "from_s"), x2=alt.X2("to_s:Q"))
    )


def picture(
    levels: NDArray[Any], span: Span, y: alt.Y, y_span: Span, ramp: Sequence[str] = HEAT
) -> alt.Chart:
    """Rows from the bottom up, from 0 to 1 and clear where NaN. Far quicker than rectangles."""
    from PIL import Image, ImageColor

    stops = np.array([ImageColor.getcolor(colour, "RGBA") for colour in ramp])
    table = np.array(
        [
            np.interp(np.linspace(0, 1, 256), np.linspace(0, 1, len(stops)), channel)
            for channel in stops.T
        ]
    ).T
    pixels = table.astype(np.uint8)[(np.nan_to_num(levels[::-1]).clip(0, 1) * 255).astype(np.uint8)]
    pixels[np.isnan(levels[::-1])] = 0
    png = io.BytesIO()
    # Browsers blur a small picture when they stretch it.
    grown = np.repeat(
        np.repeat(pixels, max(1, 200 // len(pixels)), axis=0),
        max(1, 700 // pixels.shape[1]),
        axis=1,
    )
    Image.fromarray(grown).save(png, "PNG", compress_level=3)
    field = str(y.shorthand).removesuffix(":Q")
    url = f"data:image/png;base64,{b64encode(png.getvalue()).decode()}"
    frame = pd.DataFrame(
        {
            "time_s": [span[0]],
            "to_s": [span[1]],
            field: [y_span[0]],
            "top": [y_span[1]],
            "url": [url],
        }
    )
    frame.attrs["table"] = lambda: pd.DataFrame(
        levels.T.round(4), columns=[f"row_{row + 1}_from_bottom" for row in range(len(levels))]
    ).assign(
        time_s=span[0] + (np.arange(levels.shape[1]) + 0.5) * (span[1] - span[0]) / levels.shape[1]
    )
    return (
        alt.Chart(frame)
        .mark_image(aspect=False, aria=False)
        .encode(time_axis(span), y, x2=alt.X2("to_s:Q"), y2=alt.Y2("top:Q"), url=alt.Url("url:N"))
    )


def column_means(
    values: NDArray[Any], times_s: FloatArray, span: Span, columns: int = 900
) -> FloatArray:
    """Each row's values on an even time grid; NaN where there are none."""
    columns = max(1, min(columns, int((span[1] - span[0]) / 1.5)))
    column = np.clip(
        ((times_s - span[0]) / (span[1] - span[0]) * columns).astype(int), 0, columns - 1
    )
    rows = []
    for row in values:
        counts = np.bincount(column, np.isfinite(row), columns)
        rows.append(
            np.bincount(column, np.nan_to_num(row), columns) / np.where(counts > 0, counts, np.nan)
        )
    return np.array(rows)


def histogram(
    values: FloatArray,
    field: str,
    title: str,
    colour: str,
    step: float = 0.0,
    count_title: str = "Count",
) -> alt.Chart:
    """With `step`, bins are whole multiples of it, so that a device's grid shows no false comb."""
    low, high = (
        np.percentile(values, [0.2, 99.8]) if len(values) > 500 else (values.min(), values.max())
    )
    width = max((high - low) / 30, 1e-3)
    width = step * np.ceil(width / step) if step else width
    first = (np.floor(low / step) - 0.5) * step if step else low - width / 2
    counts, edges = np.histogram(values, np.arange(first, high + 1.01 * width, width))
    frame = pd.DataFrame({field: edges[:-1], "bin_end": edges[1:], "count": counts})
    x = alt.X(f"{field}:Q", title=title, scale=alt.Scale(zero=False))
    return (
        alt.Chart(frame)
        .mark_rect(color=colour)
        .encode(
            x,
            alt.Y("count:Q", title=count_title).axis(format=",d", tickMinStep=1),
            x2=alt.X2("bin_end:Q"),
            y2=alt.Y2Datum(0),
        )
    )


def brush(span: Span) -> alt.Chart:
    """A layer in which to drag across a stretch of time."""
    selection = alt.selection_interval(name="stretch", encodings=["x"], zoom=False)
    frame = pd.DataFrame({"time_s": span})
    frame.attrs["table"] = pd.DataFrame
    return (
        alt.Chart(frame)
        .mark_point(opacity=0, aria=False)
        .encode(time_axis(span))
        .add_params(selection)
    )


def layered(*layers: Any, height: int = HEIGHT) -> Any:
    return alt.layer(*layers, height=height + _AXES_AND_LEGEND)
