"""Lessons as TOML files that a teacher can edit (docs/classroom.md)."""

import os
import shutil
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rhythm.errors import HeartdrumError
from rhythm.readers.encoding import unicode_encoding
from rhythm.readers.source import Source

FOLDER_VARIABLE = "HEARTDRUM_LESSONS"
FORMAT_VERSION = 1
BUILT_IN = Path(__file__).parent / "texts"


@dataclass(frozen=True)
class Answer:
    text: str
    right: bool
    feedback: str


@dataclass(frozen=True)
class Question:
    text: str
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Lesson:
    title: str
    idea: str
    demo: str
    task: str
    explanation: str
    prediction: Question
    check: Question
    lead: str = ""
    evidence: str = ""


def folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or BUILT_IN)


def prepare_folder(own: Path) -> Path:
    """A teacher's own folder, which starts as a copy of the built-in texts."""
    try:
        if not own.exists() or not any(own.iterdir()):
            shutil.copytree(BUILT_IN, own, dirs_exist_ok=True, copy_function=shutil.copyfile)
    except OSError as error:
        raise HeartdrumError(
            f"{own} cannot hold lessons ({error.strerror}). Choose another folder."
        ) from None
    return own.resolve()


def lesson_files() -> list[Path]:
    return sorted(folder().glob("[!.]*.toml"))


def page_file(name: str) -> Path:
    """The glossary or the teacher's guide: the teacher's own if there is one."""
    own = folder() / name
    return own if own.is_file() else BUILT_IN / name


def page_text(name: str) -> str:
    return _text(page_file(name))


def encoding_caution(path: Path) -> str:
    """Empty for a file in Unicode. The code page of any other can only be guessed."""
    source = _source(path)
    if unicode_encoding(source.head):
        return ""
    return (
        f"{path.name} is not saved as UTF-8, so some of its letters may come out wrong. "
        f"They were read as {source.encoding}. Save it again with the encoding UTF-8, and reload."
    )


def load_lesson(path: Path) -> Lesson:
    try:
        data = tomllib.loads(_text(path))
        if data["format_version"] != FORMAT_VERSION:
            raise ValueError(
                f"its format version is {data['format_version']!r}, not {FORMAT_VERSION}"
            )
        title, idea, demo, task, explanation = (
            str(data[key]) for key in ("title", "idea", "demo", "task", "explanation")
        )
        return Lesson(
            title,
            idea,
            demo,
            task,
            explanation,
            _question(data["prediction"]),
            _question(data["check"]),
            lead=str(data.get("lead", "")),
            evidence=str(data.get("evidence", "")),
        )
    except KeyError as error:
        raise HeartdrumError(
            f"The lesson {path.name} lacks {error}. Add it, as in the built-in lessons."
        ) from None
    except (ValueError, TypeError, AttributeError) as error:
        raise HeartdrumError(
            f"The lesson {path.name} cannot be read: {error}. "
            + (encoding_caution(path) or "Correct it and reload.")
        ) from None


def _text(path: Path) -> str:
    """Editors save UTF-8 or UTF-16, with or without a mark, or the system's code page."""
    return _source(path).read_text()


def _source(path: Path) -> Source:
    return Source.from_bytes(path.name, path.read_bytes())


def _question(data: dict[str, Any]) -> Question:
    answers = tuple(
        Answer(str(a["text"]), bool(a.get("right")), str(a["feedback"])) for a in data["answers"]
    )
    if not any(answer.right for answer in answers):
        raise ValueError("a question has no answer with right = true")
    return Question(str(data["question"]), answers)
