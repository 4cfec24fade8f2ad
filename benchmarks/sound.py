"""Rendering five minutes beside fluidsynth, and the memory that a long export takes."""

import subprocess
import tempfile
from pathlib import Path

from benchmarks.common import HEARTDRUM, best_time, files, print_table, run_measured
from rhythm import read
from sonify import compose, export

SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")


def fluidsynth_command(midi: Path, output: Path, rate_hz: int = 44_100) -> list[str]:
    """Without reverb and chorus, which is fluidsynth at its quickest."""
    options = f"-ni -R 0 -C 0 -g 1 -r {rate_hz} -F".split()
    return ["fluidsynth", *options, str(output), str(SOUND_FONT), str(midi)]


def main() -> None:
    sleeper = files("nights/sleeper-*.csv")[0]
    minutes = read(sleeper).select(0, 300)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        export(compose(minutes), folder / "heart.mid")
        command = fluidsynth_command(folder / "heart.mid", folder / "theirs.wav")
        theirs = best_time(lambda: subprocess.run(command, check=True, capture_output=True))
        ours = best_time(lambda: export(compose(minutes), folder / "ours.wav"))
        print_table(
            ("Five minutes to WAV (s)", "fluidsynth (s)", "Times as fast"),
            [(ours, theirs, theirs / ours)],
        )
        seconds, megabytes = run_measured([*HEARTDRUM, "render", sleeper, "-o", folder / "a.flac"])
        print_table(
            ("Hours to FLAC", "Time (s)", "Peak memory (MB)"),
            [(read(sleeper).duration_s / 3600, seconds, megabytes)],
        )


if __name__ == "__main__":
    main()
