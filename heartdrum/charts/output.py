"""A chart as a Vega-Lite specification, an SVG file or the numbers behind it."""

import threading
from collections.abc import Callable, Hashable
from typing import Any

import altair as alt
import pandas as pd

from heartdrum.cache import cached
from heartdrum.text import csv_text

Spec = dict[str, Any]
_ALTAIR = threading.Lock()  # its data transformer is global
_EXPORT_WIDTH = 760


@cached
def chart_spec(build: Callable[..., Any], *arguments: Hashable) -> Spec:
    """The data stays in frames, which travel to the browser far faster than JSON."""
    frames: dict[str, pd.DataFrame] = {}

    def by_name(data: pd.DataFrame) -> dict[str, str]:
        name = next((name for name, frame in frames.items() if frame is data), f"data{len(frames)}")
        frames[name] = data
        return {"name": name}

    chart = build(*arguments)
    with _ALTAIR:
        alt.data_transformers.register("heartdrum", by_name)  # type: ignore[arg-type]
        with alt.data_transformers.enable("heartdrum"), alt.theme.enable("none"):
            spec: Spec = chart.to_dict(validate=False)
    return spec | {"datasets": frames}


def chart_svg(spec: Spec, width: int = _EXPORT_WIDTH) -> str:
    import vl_convert

    datasets = {name: _records(frame) for name, frame in spec["datasets"].items()}
    config = {"view": {"stroke": None}, "axis": {"gridColor": "#eee", "titleFontWeight": "normal"}}
    return vl_convert.vegalite_to_svg(
        spec | {"datasets": datasets, "width": width, "config": config}, allowed_base_urls=[]
    )


def chart_csv(spec: Spec) -> str:
    """The rows of all layers; a picture gives the table that it was painted from."""
    frames = [
        frame.attrs["table"]() if "table" in frame.attrs else frame
        for frame in spec["datasets"].values()
    ]
    return csv_text([row for frame in frames for row in _records(frame)])


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    def plain(value: Any) -> Any:
        if isinstance(value, str):
            return (
                "".join(c for c in value if c.isprintable()) if not value.isprintable() else value
            )
        return None if value != value else value

    return [{name: plain(value) for name, value in row.items()} for row in frame.to_dict("records")]
