"""Thirty visitors who open the same page at the same moment, each with another heart."""

import asyncio
import sys
import tempfile
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.common import files, print_table
from benchmarks.driving import PAGES, Server, plain_streamlit, serving
from benchmarks.visitors import Answer, Visitor
from rhythm import read

VISITORS = 30
# The quickest way to one chart. With st.line_chart the peer is several times slower.
_ONE_CHART = """
import numpy as np, pandas as pd, streamlit as st
values = np.random.default_rng(int(st.query_params["seed"])).normal(size=600)
axes = {name: {"field": name, "type": "quantitative"} for name in "xy"}
st.vega_lite_chart(pd.DataFrame({"x": range(600), "y": values}), {"mark": "line", "encoding": axes})
"""


async def together(
    server: Server, step: Callable[[Visitor, int], Awaitable[Answer]]
) -> list[Answer]:
    visitors = [await Visitor.arrive(server.url) for _ in range(VISITORS)]
    answers = await asyncio.gather(*map(step, visitors, range(VISITORS)))
    for visitor in visitors:
        await visitor.leave()
    if any(answer.failed or not answer.complete_s for answer in answers):
        raise SystemExit("A visitor was shown an error.")
    return answers


def simulated(page: str, first_seed: int, visitor: Visitor, number: int) -> Awaitable[Answer]:
    """Ten minutes with their breathing. Simulating them is part of what is timed."""
    return visitor.open(page, f"simulate=4to1&seed={first_seed + number}")


def real_hearts() -> list[bytes]:
    """Ten minutes from each of several hours of real sleep."""
    nights = [read(path) for path in files("nights/sleeper-*.csv")]
    starts_s = (3600 * (1 + number // len(nights)) for number in range(VISITORS))
    parts = (nights[n % len(nights)].select(at_s, at_s + 600) for n, at_s in enumerate(starts_s))
    return ["\n".join(f"{ms:.0f}" for ms in p.intervals_ms[p.valid]).encode() for p in parts]


async def uploaded(server: Server, page: str, hearts: list[bytes]) -> list[Answer]:
    """One after another they upload; then all turn to the page at once."""
    ready = asyncio.Barrier(VISITORS)

    async def step(visitor: Visitor, number: int) -> Answer:
        form = await visitor.open("my_heart", "heart_view=file")
        name = f"{page}-visitor-{number}.txt"
        opened = await visitor.upload("my_heart", form, {name: hearts[number]})
        await visitor.acknowledge(opened, "my_heart")
        await ready.wait()
        answer = await visitor.open(page)
        if answer.text.count("-visitor-") != answer.text.count(name) or name not in answer.text:
            raise SystemExit("A visitor was not shown their own heart alone.")
        return answer

    return await together(server, step)


def median_s(answers: list[Answer], what: str = "drawn_s") -> float:
    return float(np.median([getattr(answer, what) or answer.complete_s for answer in answers]))


async def peer_s(log: Path, script: Path, *flags: str) -> list[float]:
    """Cold and warm, each the median of three servers."""
    found = []
    for _ in range(3):
        with plain_streamlit(log, script, *flags) as server:
            waves = [await together(server, partial(simulated, "", s)) for s in (0, VISITORS)]
        found.append([median_s(wave, "complete_s") for wave in waves])
    return np.median(found, axis=0).tolist()


async def main(pages: list[str]) -> None:
    hearts, rows, verdicts = real_hearts(), [], []
    with tempfile.TemporaryDirectory() as name:
        log, script = Path(name) / "log", Path(name) / "chart.py"
        script.write_text(_ONE_CHART)
        cold_s, warm_s = await peer_s(log, script)
        tuned = await peer_s(log, script, "--runner.postScriptGC=0")
        for page in pages:
            with serving(log) as server:
                cold = await together(server, partial(simulated, page, 0))
                warm = await together(server, partial(simulated, page, VISITORS))
                own = await uploaded(server, page, hearts)
            times_s = [median_s(wave) for wave in (cold, warm, own)]
            cells = (
                f"{s:.1f} s, {s / p:.1f}×"
                for s, p in zip(times_s, (cold_s, warm_s, warm_s), strict=True)
            )
            rows.append((PAGES[page], *cells, round(max(a.sent_bytes for a in warm + own) / 1000)))
            if page in ("coordination", "chance"):
                waves = (cold, warm, own)
                ends = (
                    f"{median_s(w, 'complete_s'):.1f}, {max(a.complete_s for a in w):.1f}"
                    for w in waves
                )
                verdicts.append((PAGES[page], *ends))
    kinds = ("Cold server", "Warm", "Warm, real hearts")
    peers = {"One-chart app": (cold_s, warm_s), "The same, collecting no garbage": tuned}
    rows[:0] = [(name, *(f"{s:.2f} s" for s in each), "", "") for name, each in peers.items()]
    print_table(("Drawn and usable", *kinds, "Sent (kB)"), rows)
    print_table(("Verdict in place: median, last (s)", *kinds), verdicts)


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1:] or list(PAGES)))
