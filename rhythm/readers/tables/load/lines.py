"""A text as whole lines, a chunk at a time, and a line as cells."""

import re
from collections.abc import Iterator
from itertools import islice

from rhythm.readers.damage import parsing
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import tidy

BORDER = "\x1f"  # stands between cells, whatever the file's separator
_CHUNK_CHARACTERS, _MOST_CHUNK_COLUMNS = 2**18, 12
_HEAD_CHARACTERS = 2**16
_MOST_LINES_IN_A_CELL = 100
_ALL_BYTES = bytes(range(256))
_OPENS_QUOTE = re.compile(r'(?<![^ \t,;|])"(?:[^"]|"")*+$')
_CLOSES_QUOTE = re.compile(r'(?:[^"]|"")*+"(?![^ \t,;|])')
_CONTENT = re.compile(r'[^\t,;|"]+')
_BETWEEN_DATE_AND_TIME = re.compile(r" (?<=\d[-/]\d\d )(?=\d\d?:)")


def head(source: Source) -> list[str]:
    """The first lines. They are read in two goes, so that one long line is not all of them."""
    with parsing("table"), source.open_text() as stream:
        lines = stream.readlines(_HEAD_CHARACTERS) + stream.readlines(_HEAD_CHARACTERS)
    return _whole_rows("".join(lines), iter(())).split("\n")


def chunks(source: Source, first_line: int, columns: int) -> Iterator[str]:
    """Yield the text from `first_line` on in chunks, with a line feed before each line.

    Columns are read in turn, so a table with more of them gets larger chunks.
    """
    size = _CHUNK_CHARACTERS * min(columns, _MOST_CHUNK_COLUMNS)
    with parsing("table"), source.open_text() as stream:
        for _ in range(first_line):
            stream.readline()
        while text := stream.read(size) + stream.readline():
            yield "\n" + _whole_rows(text, stream)


def _whole_rows(text: str, further: Iterator[str]) -> str:
    """A row with line breaks in a quoted cell gets one line, and blank ones keep the count."""
    text = text.removesuffix("\n").replace("\ufeff", "")
    if not _is_quoted("\n", text):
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


def _is_quoted(marks: str, text: str) -> bool:
    """Whether one of the marks, or the text's end, stands between a quote and the next."""
    if '"' not in text:
        return False
    others = _ALL_BYTES.translate(None, f'"{marks}'.encode())
    bare = text.encode(errors="replace").translate(None, others)
    return bare.count(b'"') != 2 * bare.count(b'""')


def bordered(text: str, separator: str) -> str:
    """Replace each separator outside quotes by `BORDER`."""
    if separator == " ":
        text = _BETWEEN_DATE_AND_TIME.sub("T", text) if ":" in text else text
        text = text.replace("\t", " ")
        while "  " in text:
            text = text.replace("  ", " ")
        text = text.replace("\n ", "\n").replace(" \n", "\n").strip(" ")
    text = text.replace(separator, BORDER)
    if not _is_quoted(f"\n{BORDER}", text):
        return text
    if _is_quoted("\n", text):  # the last of a line's odd quotes is a stray one
        lines = text.split("\n")
        text = "\n".join("".join(line.rsplit('"', line.count('"') % 2)) for line in lines)
    parts = text.split('"')
    parts[1::2] = [part.replace(BORDER, separator) for part in parts[1::2]]
    return '"'.join(parts)


def split(line: str, separator: str) -> list[str]:
    """Split one line into tidy cells, but not within quotes."""
    return split_all([line], separator)[0]


def split_all(lines: list[str], separator: str) -> list[list[str]]:
    """Split each line into tidy cells, but not within quotes."""
    text = bordered("\n".join(lines), separator)
    return [list(map(tidy, line.split(BORDER))) for line in text.split("\n")[: len(lines)]]
