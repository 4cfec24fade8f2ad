"""Reading whatever the user hands over: one file, many, or folders and archives of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rhythm.cleaning import clean
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.faults import explained
from rhythm.readers import archive, session_file
from rhythm.readers.draft import with_origin
from rhythm.readers.formats.recognition import is_zipped_document, read_file
from rhythm.readers.limits import MAX_FILE_BYTES, check_limit
from rhythm.readers.many.breathing import with_breathing_joined
from rhythm.readers.many.choice import chosen, only_one
from rhythm.readers.many.items import Item, items_of
from rhythm.readers.many.reading import Reading, without_doubts
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source, linked, sources_at
from rhythm.readers.start import Start
from rhythm.recording import Recording
from rhythm.session import Session

NO_RECORDING = "It holds no recording. Open the files with the beats, the ECG or the pulse wave."
_DEEPEST_ARCHIVE = 2
_GUESS = ReadOptions()


def read(
    path: str | Path,
    options: ReadOptions = _GUESS,
    *,
    cleaned: bool = True,
    part: int | str | None = None,
) -> Recording:
    """Read the recording in a file or folder, and mask its artefacts unless `cleaned` is False.

    Where there are several, `part` chooses one by its name or its number, from 1; without it, the
    error lists them. If the reading may be wrong, `origin.doubts` of the recording says why.

    A saved session keeps the mask it was saved with. Whatever the file's units, intervals come in
    ms and times in seconds. Reading follows no paper; `clean` lists its own departures.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "rr.txt")
    ...     _ = path.write_text("0.80\\n0.82\\n0.79\\n" * 20)
    ...     read(path).intervals_ms[:3].tolist()
    [800.0, 820.0, 790.0]
    """
    readings = read_all(sources_at(path), options, cleaned=cleaned)
    if part is not None:
        readings = [chosen(str(path), readings, part)]
    found, refused = only_one(str(path), readings)
    if found and found.session:
        return found.session.recording
    raise refused[0].error or ReadError(NO_RECORDING)


def read_all(
    sources: Iterable[Source], options: ReadOptions = _GUESS, *, cleaned: bool = True
) -> list[Reading]:
    """Read everything in these files, in order. A bad file is listed and does not stop the rest."""
    return Reader(options, cleaned).read_all(list(sources))


def read_breathing(source: Source, *, rate_hz: float | None = None) -> BreathingOnlyError:
    """Read a breathing signal from a file of its own, with the clock at its 0 s and a note."""
    reading = read_all([source], ReadOptions(content="breathing", rate_hz=rate_hz))[0]
    if isinstance(reading.error, BreathingOnlyError):
        return reading.error
    if reading.session and (signal := (found := reading.session.recording).breathing):
        return BreathingOnlyError(signal, Start.of(found))
    raise reading.error or ReadError(f"{source.basename} holds no breathing signal.")


@dataclass(frozen=True)
class Reader:
    """Reads many files under one set of options.

    `spare_rate_hz` is only for files that ask for a rate; the one in `options` overrules. `on_read`
    is told the name of each file once it has been read.
    """

    options: ReadOptions = _GUESS
    cleaned: bool = True
    spare_rate_hz: float | None = None
    on_read: Callable[[str], object] | None = None
    zip_depth: int = 0

    def read_all(self, sources: Sequence[Source]) -> list[Reading]:
        """Read the files in order. If they give nothing at all, the first is listed as refused."""
        by_item = self.read_items(items_of(linked(sources)), complete=True)
        readings = [reading for found in by_item for reading in found]
        return readings or [Reading(s.name, error=ReadError(NO_RECORDING)) for s in sources[:1]]

    def read_items(self, items: Sequence[Item], *, complete: bool) -> list[list[Reading]]:
        """Read each item, and join breathing files to their hearts.

        `complete` says that no other files were given.
        """
        found = [(item.name, self.read_item(item)) for item in items]
        return with_breathing_joined(found, complete=complete)

    def read_item(self, item: Item) -> list[Reading]:
        """Read one item. A failure is returned as a reading with an error, never raised."""
        # Copies, which take what they cache of the files with them when they go.
        sources = tuple(replace(s, chosen_encoding=self.options.encoding) for s in item.sources)
        item = replace(item, sources=sources)
        if item.read_together and self.options.format not in (None, "bids", "empatica"):
            return [reading for s in sources for reading in self.read_item(Item((s,)))]
        try:
            try:
                readings = self._read(item, self.options)
            except AmbiguousFileError as question:
                if not (self.spare_rate_hz and question.option in ("rate_hz", "unit")):
                    raise
                readings = self._read(item, replace(self.options, rate_hz=self.spare_rate_hz))
        except Exception as error:
            readings = [Reading(item.name, error=explained(error))]
        if self.on_read:
            self.on_read(item.name)
        # The members of a zip were items of their own.
        return [replace(reading, item=reading.item or item.name) for reading in readings]

    def _read(self, item: Item, options: ReadOptions) -> list[Reading]:
        for source in item.sources:
            check_limit(source.size, MAX_FILE_BYTES, "bytes")
        if item.read_together:
            with np.errstate(all="ignore"):
                source, found = item.read_together(item.sources, options)
            return [self._reading(source, with_origin(found, name=source.basename))]
        source = item.sources[0]
        for _ in range(_DEEPEST_ARCHIVE):
            source = archive.gunzipped(source) if archive.is_gzip(source) else source
        if session_file.recognises(source):
            session = session_file.load_session(source)
            is_confirmed = options.content == "intervals"
            return [Reading(source.name, without_doubts(session) if is_confirmed else session)]
        if archive.is_zip(source) and not is_zipped_document(source):
            return self._read_zip(source)
        return [self._reading(source, recording) for recording in read_file(source, options)]

    def _read_zip(self, source: Source) -> list[Reading]:
        if self.zip_depth >= _DEEPEST_ARCHIVE:
            raise ReadError("It is an archive inside an archive inside another. Unpack it first.")
        if not (members := archive.zip_members(source)):
            raise ReadError("The zip file is empty. Export the recording again.")
        in_folder_order = sorted(members.values(), key=lambda member: member.name.split("/"))
        return replace(self, zip_depth=self.zip_depth + 1).read_all(in_folder_order)

    def _reading(self, source: Source, recording: Recording) -> Reading:
        session = Session(clean(recording) if self.cleaned else recording, cleaned=self.cleaned)
        return Reading(source.folder + recording.origin.name, session)
