"""The commands and their flags. Scripts rely on these names: add to them, never rename."""

from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import asdict
from pathlib import Path
from typing import get_args

from heartdrum import __version__
from heartdrum.cli import analyze, commands
from heartdrum.cli import report as reporting
from heartdrum.cli.launcher import LOOPBACK
from heartdrum.methods.options import AUTO, Detrending, Options
from rhythm.breathing.breaths import BreathMethod
from rhythm.chance.comparison import SURROGATES
from rhythm.chance.surrogates import SurrogateKind
from rhythm.readers.formats.recognition import FORMATS
from rhythm.readers.options import Content, TimeUnit, Unit
from rhythm.simulation.presets import PRESETS
from sonify.files import SUFFIXES
from sonify.kits import DEFAULT_KIT, KITS
from sonify.notation.sheet import VIEWS
from sonify.options import VOICES, Timing


def parser() -> ArgumentParser:
    top = ArgumentParser(
        "heartdrum",
        description="Turn a heartbeat into rhythm. Without a command, start the app.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"heartdrum {__version__}")
    top.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    top.add_argument(
        "--host",
        default=LOOPBACK,
        metavar="H",
        help="0.0.0.0 serves the room; default: this machine only",
    )
    top.add_argument(
        "--https",
        action="store_true",
        help="encrypt with this machine's own certificate; phones need it for their cameras",
    )
    top.add_argument("--no-browser", action="store_true", help="do not open a browser")
    top.add_argument(
        "--lessons",
        type=Path,
        metavar="FOLDER",
        help="your own lesson texts; a new folder is filled with the built-in ones",
    )
    top.set_defaults(run=commands.serve)
    choices = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        added = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        own_module = {"analyze": analyze.run, "report": reporting.run}
        added.set_defaults(run=own_module.get(name) or getattr(commands, name))
        return added

    inspect = command("inspect", "show what is understood from files")
    _reading(inspect, many=True)
    inspect.add_argument(
        "--json", action="store_true", help="one object for each recording, one a line"
    )

    analysis = command("analyze", "patterns, PCR, breaths, meanPRQ and standard HRV")
    _reading(analysis, many=True)
    _selection(analysis)
    _analysis(analysis, surrogates=0)
    analysis.add_argument(
        "--all", action="store_true", help="add synchronisation, slow waves and resonance"
    )
    analysis.add_argument(
        "--jobs",
        type=_count,
        default=0,
        metavar="N",
        help="files at a time; default: one for each core",
    )
    output = analysis.add_mutually_exclusive_group()
    output.add_argument(
        "--json", action="store_true", help="one object for each recording, one a line"
    )
    output.add_argument("--csv", type=Path, metavar="OUT", help="one row for each recording")

    render, play = (
        command("render", "write sound or notation"),
        command("play", "play on this machine's speaker"),
    )
    for sounding in (render, play):
        _reading(sounding, many=False)
        _selection(sounding)
        _chance(sounding, AUTO)
        _sound(sounding)
    render.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="." + ", .".join(SUFFIXES)
    )
    render.add_argument("--notation", choices=VIEWS, default="kircher", help="for .svg")

    simulate = command("simulate", "write a simulated session")
    simulate.add_argument(
        "preset", nargs="?", default="4to1", metavar="PRESET", help=", ".join(PRESETS)
    )
    simulate.add_argument("--seed", type=_count, default=0, metavar="N")
    convert = command("convert", "save a recording as a session or as plain RR")
    _reading(convert, many=False)
    _selection(convert)
    for saving in (simulate, convert):
        saving.add_argument(
            "-o",
            "--output",
            type=Path,
            required=True,
            metavar="OUT",
            help="a session; plain RR if it ends in .txt or .csv",
        )

    report = command("report", "write one offline HTML report")
    _reading(report, many=True)
    _selection(report)
    _analysis(report, surrogates=AUTO)
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.html")
    return top


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number from 0")
    return int(text)


def _number_or_name(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _reading(command: ArgumentParser, *, many: bool) -> None:
    command.add_argument(
        "files",
        nargs="+" if many else 1,
        metavar="FILE",
        help="files, zips, folders or patterns like *.txt" if many else "a file, zip or folder",
    )
    command.set_defaults(takes_many=many)
    group = command.add_argument_group("reading", "Each overrules a guess.")
    group.add_argument("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    group.add_argument("--content", choices=get_args(Content)[:-1], help="what the column holds")
    group.add_argument("--column", help="the heart's column or channel, by name or number")
    group.add_argument("--time-column", metavar="COLUMN", help="or 'none'")
    group.add_argument("--breathing-column", metavar="COLUMN", help="or 'none'")
    group.add_argument("--id-column", metavar="COLUMN", help="whose each row is, or 'none'")
    group.add_argument("--unit", choices=get_args(Unit))
    group.add_argument("--time-unit", choices=get_args(TimeUnit), help="of the time column")
    group.add_argument("--rate", "--sampling-rate", dest="rate_hz", type=float, metavar="HZ")
    group.add_argument("--polarity", choices=("upright", "inverted"))
    group.add_argument("--separator", metavar="CHARACTER")
    group.add_argument("--decimal", choices=(".", ","), metavar="MARK")
    group.add_argument("--encoding")
    group.add_argument("--sheet", help="by name or number")
    group.add_argument(
        "--part",
        type=_number_or_name,
        metavar="N|NAME",
        help="which recording of a file, zip or folder that holds several: its name, or from 1",
    )
    group.add_argument(
        "--breathing",
        type=Path,
        metavar="FILE",
        help="a breathing signal, or a row for each breath, on the same clock",
    )
    group.add_argument(
        "--breathing-rate", type=float, metavar="HZ", help="its sampling rate, if it has no times"
    )
    group.add_argument(
        "--turn-breathing", action="store_true", help="for a signal that falls as the lungs fill"
    )
    group.add_argument("--no-clean", action="store_true", help="do not mask artefacts")


def _selection(command: ArgumentParser) -> None:
    command.add_argument(
        "--start", type=float, metavar="S", help="seconds from the recording's start"
    )
    command.add_argument("--end", type=float, metavar="S")
    command.add_argument(
        "--night",
        action="store_true",
        help="01:00-05:00, or without a clock the four slowest hours",
    )
    command.add_argument("--breath-method", choices=get_args(BreathMethod), default="auto")
    command.add_argument(
        "--max-pulses",
        "--pulses",
        type=int,
        choices=(8, 12),
        default=8,
        help="longest pattern; 8 is the paper's",
    )


def _surrogates(text: str) -> int | str:
    return text if text == AUTO else _count(text)


def _chance(command: ArgumentParser, surrogates: int | str) -> None:
    command.add_argument(
        "--surrogates",
        type=_surrogates,
        default=surrogates,
        metavar="N",
        help=f"to test against; {SURROGATES} is usual, and 'auto' is the app's choice",
    )
    command.add_argument("--surrogate", choices=("shuffled", "iaaft"))
    command.add_argument("--seed", type=_count, metavar="N")
    command.set_defaults(**asdict(Options()) | {"surrogates": surrogates})


def _analysis(command: ArgumentParser, *, surrogates: int | str) -> None:
    _chance(command, surrogates)
    command.add_argument(
        "--by-label",
        action="store_true",
        help="take each labelled stretch as a condition, and pair them by person",
    )
    command.add_argument(
        "--sync-surrogate",
        choices=get_args(SurrogateKind),
        help="for locking to recorded breathing; default: %(default)s, "
        "the same heart, swayed but free",
    )
    command.add_argument("--window-s", "--window", type=float, metavar="S", help="for gamma")
    command.add_argument("--formula", type=int, choices=(4, 3), help="of the correlogram")
    command.add_argument(
        "--q-window-s", "--q-window", type=float, choices=(20, 40), help="seconds, for resonance"
    )
    command.add_argument("--channel", metavar="NAME", help="for the 0.15 Hz methods")
    command.add_argument("--radius", type=float, help="for transinformation")
    command.add_argument("--detrend", choices=get_args(Detrending), help="for the HRV figures")


def _sound(command: ArgumentParser) -> None:
    command.add_argument(
        "--voices", default="pulse,timeline,breath", help="any of " + ",".join(VOICES)
    )
    command.add_argument("--kit", choices=KITS, default=DEFAULT_KIT)
    command.add_argument("--timing", choices=get_args(Timing), default="true")
    command.add_argument("--speed", type=float, default=1.0, help="0.5 to 1000")
    command.add_argument("--invert", action="store_true", help="strike where the heart slowed")
    command.add_argument("--rests", action="store_true", help="rests in place of soft strokes")
    command.add_argument("--skip-gaps", action="store_true")
    command.add_argument(
        "--shuffled", type=_count, nargs="?", const=0, metavar="SEED", help="the shuffled twin"
    )
