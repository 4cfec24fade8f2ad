"""What a table, chart or report is of."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from heartdrum.methods import table_row
from heartdrum.methods.options import Options
from heartdrum.text import csv_text, file_stem
from heartdrum.ui.kit import state


@dataclass(frozen=True)
class Subject:
    """The start of a download's name, and the settings that the download states."""

    stem: str
    options: Options
    circumstances: Mapping[str, Any]

    @classmethod
    def open_recording(cls) -> "Subject":
        recording = state.selected()
        options = state.options().suited_to(recording)
        return cls(file_stem(recording.origin.label), options, state.circumstances())

    @classmethod
    def data_set(cls) -> "Subject":
        return cls("data-set", state.options(), state.circumstances(of_data_set=True))

    def csv(self, rows: Iterable[Mapping[str, object]], last: Collection[str] = ()) -> bytes:
        """The columns in `last` are newer than the settings, and so follow them."""
        settings = table_row({"settings": self.options.stated(**self.circumstances)})
        cells = (sorted({**row, **settings}.items(), key=lambda c: c[0] in last) for row in rows)
        return csv_text(list(map(dict, cells))).encode("utf-8-sig")
