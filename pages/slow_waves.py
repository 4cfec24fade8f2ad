"""Which slow waves run through the heartbeat?"""

import streamlit as st

from heartdrum import findings, results
from heartdrum.analysis import (
    INFORMATION_RATE_HZ,
    INFORMATION_S,
    SLOW_RATE_HZ,
    breathing_channel,
    slow_channel,
)
from heartdrum.charts import beats
from heartdrum.charts import slow as charts
from heartdrum.text import duration, number
from heartdrum.ui import controls, state
from heartdrum.ui.blocks import aside, explained, figures, notice, offer_preset, page_top
from heartdrum.ui.chart import chart
from heartdrum.ui.shell import hand_over
from heartdrum.widgets.player import Parts, clip
from rhythm.recording import Recording
from rhythm.series import RR, body_pace, channel_names
from rhythm.slow.event_scan import slower_first

_VIEWS = {
    "correlogram": "Correlogram",
    "map": "Time-frequency map",
    "band": "0.15 Hz rhythm",
    "information": "Transinformation",
}
_STEADY_S = 1800
_SHAPES = {
    "uniform": "the wave keeps its height",
    "damped": "the wave dies away",
    "beating": "the wave fades and returns",
    "aperiodic": "no wave stands out",
}


def render() -> None:
    lead = page_top("Slow waves")
    recording = state.selected()
    view = controls.views("slow_view", _VIEWS)
    with explained("breath-held" if view == "correlogram" else "relaxation"):
        lead(
            {"correlogram": _correlogram, "map": _map, "band": _band, "information": _information}[
                view
            ](recording)
        )
    st.header("Hear the slow wave", anchor=False)
    aside(
        "At three times the speed, a hum beneath the drums swells as the slow wave lengthens the "
        "intervals."
    )
    clip(
        recording,
        "drone",
        Parts(necklace=False, beats_per_line=40),
        ("pulse", "drone"),
        speed=3.0 if body_pace(recording) == 1 else 1.0,
    )
    aside(
        "Simulations of the papers' cases. "
        "Their marked stretches can be selected in the sidebar, under More."
    )
    with st.container(horizontal=True):
        for preset, label in (
            ("breath-held", "Breath held"),
            ("rabbit", "Rabbit"),
            ("dog", "Dog, vagi cut"),
            ("relaxation", "Relaxation"),
        ):
            offer_preset(preset, label)


def _channel(recording: Recording, *, breathing: bool = True) -> str:
    names = [
        name
        for name in channel_names(recording)
        if breathing or name == RR or recording.signals[name].kind != "breathing"
    ]
    if len(names) == 1:
        return RR
    chosen: str = controls.menu(
        "channel",
        "Channel",
        {"auto": f"Automatic ({slow_channel(recording)})", **{name: name for name in names}},
        width=260,
    )
    return slow_channel(recording) if chosen == "auto" else chosen


def _correlogram(recording: Recording) -> str:
    found = results.correlogram(recording, formula=state.setting("formula"))
    doubt = "" if found.long_is_clear or not found.long_lag else "; faint, and may be chance"
    left, right = st.columns([5, 2])
    with left:
        chart("Correlogram", charts.correlogram, found)
    with right:
        chart("Histogram of the intervals", beats.interval_histogram, recording)
    figures(
        (
            "Breathing period",
            number(found.breathing_period_s, 2, "s"),
            f"{found.breathing_lag or 'no'} beats",
        ),
        (
            "Long period",
            number(found.long_period_s, 2, "s"),
            f"{found.long_lag or 'no'} beats{doubt}",
        ),
        ("Their ratio", number(found.period_ratio, 1), "the paper found about 3.5"),
        ("Shape", found.shape, _SHAPES[found.shape]),
    )
    aside(
        "The correlogram shows how much an interval resembles the one some beats later. A wave "
        "in the pulse makes it rise again once a period. "
        "Breathing slower than 7 a minute shows as the long wave."
    )
    if recording.duration_s > _STEADY_S:
        notice("Over a long selection the pulse drifts, which lifts the whole curve and blurs the periods. The paper looks at 30 to 80 beats: select a few minutes in the sidebar.")
    with st.expander("Settings"):
        controls.buttons(
            "formula",
            "The paper's formula",
            {4: "(4): one mean and variance", 3: "(3): those of each lag"},
        )
    return findings.waves(found)


def _map(recording: Recording) -> str:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        channel = _channel(recording)
        relative = controls.switch(
            "relative",
            "Scale each moment to its own maximum",
            "The paper's scaling. It shows the leading rhythm even when it is weak.",
        )
    found = results.time_frequency_map(recording, channel)
    chart("Time-frequency map", charts.wavelet, found, relative, body_pace(recording))
    aside(
        "Yellow is strong and blue weak (Morlet wavelet amplitude). The orange ridge follows the "
        "strongest rhythm, up to two hours. "
        "Blank edges are the cone of influence, too near an end or a gap to trust."
    )
    return findings.ridge(found, channel)


def _band(recording: Recording) -> str:
    channel = _channel(recording, breathing=False)
    band = results.slow_band(results.channel_series(recording, channel, SLOW_RATE_HZ))
    chart("The 0.15 Hz band", charts.band, band)
    aside(
        "The channel between 0.12 and 0.18 Hz, with its envelope. Green stretches are spindles, "
        "in which the wave grows and fades. Any filtered noise does that too."
    )
    with explained("relaxation"):
        breath = results.channel_series(recording, breathing_channel(recording), SLOW_RATE_HZ)
        locking = results.band_locking(band, results.breathing_phase(recording, method="recorded"))
        figures(
            *(
                (
                    f"{name} breaths to waves",
                    duration(seconds),
                    f"in step; by chance {duration(locking.chance_seconds[name])}",
                )
                for name, seconds in locking.seconds.items()
            )
        )
        scan = results.post_event_scan(*slower_first(band.filtered, breath))
        chart("Post-event scan", charts.event_scan, scan)
        aside(
            "Post-event scan: each column is the faster signal after one peak of the slower. "
            f"Level stripes mean locking; here the levelness is {number(scan.levelness)} out of 1."
        )
    return (
        f"The 0.15 Hz band is strong in {channel} for "
        f"{band.present_s / band.series.duration_s:.0%} of the time, with {len(band.spindles)} "
        "spindles."
    )


def _information(recording: Recording) -> str:
    breathing = breathing_channel(recording)
    channel = _channel(recording, breathing=False)
    part = results.stretch(recording, recording.start_s, recording.start_s + INFORMATION_S)
    pair = [
        results.channel_series(part, name, INFORMATION_RATE_HZ) for name in (channel, breathing)
    ]
    with st.spinner("Counting neighbours"):
        found = results.transinformation(pair[0], pair[1], radius=state.setting("radius"))
    chart("Transinformation", charts.information, found)
    aside(
        "How much the state of one signal tells about the other's, moment by moment (green: "
        "over 20 s). Read its rises and falls, not its level. "
        f"Delay {found.delay / INFORMATION_RATE_HZ:g} s and dimension {found.dimension} were "
        "chosen from the data."
        + " Only the selection's first 20 minutes are used."
        * (recording.duration_s > INFORMATION_S)
    )
    with st.expander("Settings"):
        controls.slider(
            "radius",
            "Radius",
            0.05,
            "How near two states must be to count as alike, as a share of the signal's range.",
        )
    return f"{channel} and breathing share {number(found.mean_bits, 1)} bits on average."


if __name__ == "__main__":
    hand_over()
