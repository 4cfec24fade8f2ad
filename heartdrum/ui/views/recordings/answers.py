"""Files that are read again as their questions are answered."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rhythm.errors import AmbiguousFileError
from rhythm.readers.many.batch import Reader
from rhythm.readers.many.items import Item
from rhythm.readers.many.reading import Reading
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.session import Session

Answers = Mapping[str, Any]  # fields of ReadOptions


@dataclass
class Batch:
    """Files that arrived together. `shared` answers hold for all, `by_file` for the one named."""

    sources: list[Source]
    spare_rate_hz: float | None = None
    shared: Answers = field(default_factory=dict)
    by_file: dict[str, Answers] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)

    @property
    def sessions(self) -> list[Session]:
        return [reading.session for reading in self.readings if reading.session]

    @property
    def questions(self) -> list[tuple[str, AmbiguousFileError]]:
        return [(r.file, r.error) for r in self.readings if isinstance(r.error, AmbiguousFileError)]

    @property
    def is_answered(self) -> bool:
        return any(value is not None for value in self.shared.values()) or bool(self.by_file)

    def answers_for(self, file: str) -> Answers:
        return {**self.shared, **self.by_file.get(file, {})}

    def answer(self, file: str | None, answers: Answers) -> None:
        """Add to the earlier answers for one file, or with None for all."""
        if file is not None and len(self.readings) > 1:
            self.by_file[file] = {**self.by_file.get(file, {}), **answers}
            return
        changed = {name for name, value in answers.items() if value != self.shared.get(name)}
        self.shared = {**self.shared, **answers}
        self.by_file = {
            file: {name: value for name, value in own.items() if name not in changed}
            for file, own in self.by_file.items()
        }

    def forget_answers(self) -> None:
        self.shared, self.by_file = {}, {}

    def read(self, on_read: Callable[[str], object] | None = None) -> None:
        self.readings = _AnsweredReader(
            ReadOptions(**self.shared),
            spare_rate_hz=self.spare_rate_hz,
            on_read=on_read,
            by_file=self.by_file,
        ).read_all(self.sources)


@dataclass(frozen=True)
class _AnsweredReader(Reader):
    by_file: Mapping[str, Answers] = field(default_factory=dict)

    def read_item(self, item: Item) -> list[Reading]:
        options = replace(self.options, **self.by_file.get(item.name, {}))
        return Reader.read_item(replace(self, options=options), item)
