"""A text as whole lines, a chunk at a time, and a line as cells."""

import re
from collections.abc import Iterator
from itertools import islice

from rhythm.readers.damage import parsing
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import tidy

BORDER = "\x1f"  # stands between cells, whatever the file's separator
_CHUNK_CHARACTERS = 2**17
_HEAD_CHARACTERS = 2**16
_MOST_LINES_IN_A_CELL = 100
_OPENS_QUOTE = re.compile(r'(?<![^ \t,;|])"(?:[^"]|"")*+$')
_CLOSES_QUOTE = re.compile(r'(?:[^"]|"")*+"(?![^ \t,;|])')
_CONTENT = re.compile(r'[^\t,;|"]+')
_BETWEEN_DATE_AND_TIME = re.compile(r" (?<=\d[-/]\d\d )(?=\d\d?:)")


def head(source: Source) -> list[str]:
    """The first lines. They are read in two goes, so that one long line is not all of them."""
    with parsing("table"), source.open_text() as stream:
        lines = stream.readlines(_HEAD_CHARACTERS) + stream.readlines(_HEAD_CHARACTERS)
    return _whole_rows("".join(lines), iter(())).split("\n")


def chunks(source: Source, first_line: int) -> Iterator[str]:
    with parsing("table"), source.open_text() as stream:
        for _ in range(first_line):
            stream.readline()
        while text := stream.read(_CHUNK_CHARACTERS) + stream.readline():
            yield _whole_rows(text, stream)


def _whole_rows(text: str, further: Iterator[str]) -> str:
    """A row with line breaks in a quoted cell gets one line, and blank ones keep the count."""
    text = text.removesuffix("\n").replace("\ufeff", "")
    if '"' not in text or _pairs_quotes(text.split('"')):
        return text
    lines = text.split("\n")
    for at, line in enumerate(lines):
        if line.count('"') % 2 and _OPENS_QUOTE.search(line):
            stop = at + _MOST_LINES_IN_A_CELL
            more = islice(further, max(0, stop - len(lines)))
            lines += [line.removesuffix("\n").replace("\ufeff", "") for line in more]
            odd = (end for end in range(at + 1, min(stop, len(lines))) if lines[end].count('"') % 2)
            if (end := next(odd, 0)) and _closes(line, lines[end]):
                lines[at : end + 1] = [" ".join(lines[at : end + 1])] + [""] * (end - at)
    return "\n".join(lines)


def _closes(opening: str, line: str) -> bool:
    """A stray quote must not swallow rows, nor a ditto mark that stands in the same place again."""
    ditto = _OPENS_QUOTE.search(line) and _CONTENT.sub("", line) == _CONTENT.sub("", opening)
    return bool(_CLOSES_QUOTE.match(line)) and not ditto


def _pairs_quotes(parts: list[str]) -> bool:
    """Whether each line closes the quotes that it opens, given the text split at its quotes."""
    return len(parts) % 2 == 1 and "\n" not in "".join(parts[1::2])


def bordered(text: str, separator: str) -> str:
    """Lines without their quotes, and with `BORDER` for each separator outside them."""
    parts = text.split('"') if '"' in text else [text]
    if len(parts) > 1 and not _pairs_quotes(parts):
        lines = text.split("\n")
        even = ("".join(line.rsplit('"', line.count('"') % 2)) for line in lines)
        parts = "\n".join(even).split('"')
    outside = '"'.join(parts[::2])
    if separator == " ":
        outside = _BETWEEN_DATE_AND_TIME.sub("T", outside) if ":" in outside else outside
        outside = outside.replace("\t", " ")
        while "  " in outside:
            outside = outside.replace("  ", " ")
        outside = outside.replace("\n ", "\n").replace(" \n", "\n").strip(" ")
    outside = outside.replace(separator, BORDER)
    parts[::2] = outside.split('"') if len(parts) > 1 else [outside]
    return "".join(parts)


def split(line: str, separator: str) -> list[str]:
    return split_all([line], separator)[0]


def split_all(lines: list[str], separator: str) -> list[list[str]]:
    text = bordered("\n".join(lines), separator)
    return [list(map(tidy, line.split(BORDER))) for line in text.split("\n")[: len(lines)]]
