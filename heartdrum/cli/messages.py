"""What the command line says about a file that it could not use, or is not sure of."""

import sys

from heartdrum.text import in_doubt, shell_word
from rhythm.errors import AmbiguousFileError, HeartdrumError, Rival
from rhythm.faults import OwnFaultError
from rhythm.readers.many.reading import Reading
from rhythm.readers.refusals import BreathingOnlyError

_OWN_FAULT, _BAD_INPUT = 1, 2
_FLAGS = {
    "rate_hz": "--rate HZ",
    "unit": "--unit ms, or --unit samples --rate HZ",
    "time_unit": "--time-unit UNIT",
    "column": "--column NAME",
    "time_column": "--time-column NAME",
    "id_column": "--id-column NAME",
    "content": "--content KIND",
}


def status_of(error: HeartdrumError) -> int:
    return _OWN_FAULT if isinstance(error, OwnFaultError) else _BAD_INPUT


def complaint(reading: Reading) -> str:
    error, said = reading.error, printable(f"{reading.file}: {reading.error}")
    if isinstance(error, BreathingOnlyError):
        return f"{said} Or name the file of beats, and add --breathing FILE."
    if not isinstance(error, AmbiguousFileError):
        return said
    if error.option in _FLAGS:
        said += f" Use {_FLAGS[error.option]}."
    return "\n  ".join([said, *(printable(_offer(rival)) for rival in error.rivals)])


def remarks(reading: Reading) -> list[str]:
    """What goes to standard error without being one: which part was taken, and any doubt."""
    said = [printable(reading.choice)] if reading.choice else []
    if reading.session and reading.doubts:
        doubt = (
            f"{reading.file}: {in_doubt(reading.doubts)} "
            "If they are beat intervals, say so with --content intervals."
        )
        offers = map(_offer, reading.session.recording.origin.rivals)
        said.append("\n  ".join(map(printable, [doubt, *offers])))
    return said


def complain(message: str) -> None:
    print(f"heartdrum: {message}", file=sys.stderr)


def printable(text: str) -> str:
    """Names and cells come from files, and must not steer the terminal."""
    encoding = sys.stdout.encoding or "utf-8"
    return (
        "".join(c if c.isprintable() else "?" for c in text)
        .encode(encoding, "replace")
        .decode(encoding)
    )


def _offer(rival: Rival) -> str:
    flags = " ".join(_flag(option, answer) for option, answer in rival.answers.items())
    return f"{rival.title} (pulse {rival.pulse_bpm:.0f} a minute): {flags}"


def _flag(option: str, answer: str | float) -> str:
    if option == "inverted":
        return f"--polarity {'inverted' if answer else 'upright'}"
    flag = "--rate" if option == "rate_hz" else f"--{option.replace('_', '-')}"
    text = answer if isinstance(answer, str) else f"{answer:.10g}"
    return f"{flag}{'=' if text.startswith('-') else ' '}{shell_word(text)}"
