"""The server's memory while thirty visitors stay, and each drops one hour of ECG after another."""

import asyncio
import io
import tempfile
from pathlib import Path

import edfio
import numpy as np

from benchmarks.classroom import VISITORS
from benchmarks.common import files, memory_mb, print_table
from benchmarks.driving import serving
from benchmarks.visitors import Visitor
from rhythm import read

FILES = 5


def hour_of_ecg(half_hour: np.ndarray, number: int) -> bytes:
    values = np.roll(np.tile(half_hour, 2), 1000 * number).astype(float)
    edfio.Edf([edfio.EdfSignal(values, 360, label="ECG")]).write(target := io.BytesIO())
    return target.getvalue()


async def main() -> None:
    half_hour = next(iter(read(files("ecg/100.hea")[0]).signals.values())).values[:648_000]
    with tempfile.TemporaryDirectory() as name, serving(Path(name) / "log") as server:
        visitors = [await Visitor.arrive(server.url) for _ in range(VISITORS)]
        pages = await asyncio.gather(*(visitor.open("recordings") for visitor in visitors))
        memory = [memory_mb(server.pid)]

        async def drop(number: int, turn: int) -> None:
            content = hour_of_ecg(half_hour, turn * VISITORS + number)
            opened = await visitors[number].upload("recordings", pages[number], {"a.edf": content})
            if opened.failed or "Opened a.edf" not in opened.text:
                raise SystemExit("An upload did not open.")
            pages[number] = opened
            await visitors[number].acknowledge(opened, "recordings")

        for turn in range(FILES):
            await asyncio.gather(*(drop(number, turn) for number in range(VISITORS)))
            memory.append(memory_mb(server.pid))
    print_table(("Files each", *map(str, range(FILES + 1))), [("Server (MB)", *map(round, memory))])


if __name__ == "__main__":
    asyncio.run(main())
