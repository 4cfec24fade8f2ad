"""A chart as a Vega-Lite specification, an SVG file or the numbers behind it."""

import re
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

from heartdrum.cache import cached

Spec = dict[str, Any]
_ALTAIR = threading.Lock()  # its data transformer is global
_EXPORT_WIDTH = 760
_NOT_FOR_SVG = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Drawing:
    """`tables` give the numbers behind each layer; for a picture, those it was painted from."""

    spec: Spec
    tables: list[Callable[[], pd.DataFrame]]


@cached
def drawing(build: Callable[..., Any], *arguments: Hashable) -> Drawing:
    """The data stays in frames, which travel to the browser far faster than JSON."""
    frames: dict[str, pd.DataFrame] = {}

    def by_name(data: pd.DataFrame) -> dict[str, str]:
        name = next((name for name, frame in frames.items() if frame is data), f"data{len(frames)}")
        frames[name] = data
        return {"name": name}

    chart = build(*arguments)
    with _ALTAIR:
        alt.data_transformers.register("heartdrum", by_name)
        with alt.data_transformers.enable("heartdrum"), alt.theme.enable("none"):
            spec: Spec = chart.to_dict(validate=False)
    tables = [frame.attrs.pop("table", frame.copy) for frame in frames.values()]
    return Drawing(spec | {"datasets": frames}, tables)


def chart_svg(drawn: Drawing) -> str:
    import vl_convert

    spec = drawn.spec
    datasets = {name: _records(frame) for name, frame in spec["datasets"].items()}
    config = {"view": {"stroke": None}, "axis": {"gridColor": "#eee", "titleFontWeight": "normal"}}
    return vl_convert.vegalite_to_svg(
        spec | {"datasets": datasets, "width": _EXPORT_WIDTH, "config": config},
        allowed_base_urls=[],
    )


def chart_rows(drawn: Drawing) -> list[dict[str, Any]]:
    return [row for table in drawn.tables for row in _records(table())]


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    def plain(value: Any) -> Any:
        if isinstance(value, str):
            return _NOT_FOR_SVG.sub("", value)
        return None if value != value else value

    return [{name: plain(value) for name, value in row.items()} for row in frame.to_dict("records")]
