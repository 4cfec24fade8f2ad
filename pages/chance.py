"""Would shuffled data do the same?"""

import streamlit as st

from heartdrum.charts import chance as charts
from heartdrum.methods import breaths, pattern_chance, patterns, synchronisation
from heartdrum.methods.options import AUTO, Options
from heartdrum.methods.pattern_chance import tables
from heartdrum.methods.synchronisation.charts import synchrogram
from heartdrum.palette import CHANCE, HEART
from heartdrum.samples import BREATHING_SAMPLE
from heartdrum.text import number, p_text
from heartdrum.ui.kit import controls, state, verdicts
from heartdrum.ui.kit.blocks import aside, cautions, offer_sample, page_top, table
from heartdrum.ui.kit.chart import chart, show
from heartdrum.ui.kit.settings import SETTINGS
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.game import listening_game
from rhythm.breathing.recorded import usable_breathing
from rhythm.chance.comparison import Comparison
from rhythm.recording import Recording

_VIEWS = {
    "patterns": "Patterns",
    "synchronisation": "Locking",
    "prq": "Beats per breath",
    "game": "Listening game",
}
_KINDS = {"shuffled": "Shuffled", "iaaft": "IAAFT", "breath": "Breath", "free": "Free hearts"}
_MADE = {
    "shuffled": "the beats are shuffled",
    "iaaft": "the beats, with their waves kept, are reordered",
    "breath": "the breathing is shifted in time",
    "free": "we make up a swayed but free heart",
}
_BARS = "The grey bars count them, and the line is this heart."
_SHOWS = {
    "shuffled": (
        "Shuffles keep the intervals and lose their order: "
        "a difference shows that order matters, and no more."
    ),
    "iaaft": (
        "IAAFT surrogates keep the intervals and their spectrum, but let a wave swell and fade. "
        "A difference shows only that the rhythm is steadier than that: "
        "a pulse that is only swayed often is."
    ),
    "breath": (
        "Breath surrogates keep each rhythm and take the breathing from another time: "
        "a difference shows that heart and breath are related, which sway alone brings about."
    ),
    "free": (
        "Free hearts keep the breath and its sway on the pulse, but nothing holds their beats in "
        "place: a difference shows that the beats lock."
    ),
}
_READING = (
    "A small p means that surrogates seldom do as well. "
    "The effect size is the distance from their mean, in their standard deviations (SD)."
)


def render() -> None:
    lead = page_top("Real or chance", "Would chance do the same?")
    recording = state.selected()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        view = controls.views("chance_view", _VIEWS)
        kind = "" if view == "game" else _choose_surrogates(recording, view)
    if view == "game":
        lead("Can you hear which of two clips is the real heart?")
        listening_game(recording)
        return
    show_view = {"patterns": _patterns, "synchronisation": _synchronisation, "prq": _prq}[view]
    lead(*show_view(recording, state.options()), _SHOWS[kind], _READING)


def _choose_surrogates(recording: Recording, view: str) -> str:
    recorded = state.options().breaths_of(recording) == "recorded"
    name = "sync_surrogate" if view == "synchronisation" and recorded else "surrogate"
    with st.popover("Settings"):
        kind = controls.buttons(name, "Surrogates", {k: _KINDS[k] for k in SETTINGS[name].choices})
        aside(_SHOWS[kind])
        controls.menu(
            "surrogates",
            "Number of surrogates",
            {n: "Automatic" if n == AUTO else str(n) for n in SETTINGS["surrogates"].choices},
            "Automatic is 199, but fewer in the slower tests of long selections.",
        )
        controls.bound(st.number_input, "shuffle_seed", "Seed", min_value=0, max_value=2**31)
        controls.breathing()
        controls.twelve_pulses()
    return str(kind)


def _how_to_read(kind: str, picture: str) -> None:
    aside(f"To see what chance can do, {_MADE[kind]} many times, giving “surrogates”. {picture}")


def _patterns(recording: Recording, options: Options) -> tuple[str, str]:
    test = verdicts.tested(pattern_chance.test, recording, options)
    _how_to_read(test.kind, "A coloured dot above the grey is more than chance.")
    show(*pattern_chance.figures(recording, options))
    table(tables.ratio_rows(test), "Pattern tests", column_order=tables.SHOWN)
    cautions(pattern_chance.cautions(recording, options))
    found = patterns.hours(recording, options)
    st.header(
        "Hours with a predominant pattern"
        if found.hourly
        else "Predominant patterns in this one stretch",
        anchor=False,
    )
    table(tables.predominant_hour_rows([(found, test)]), "Predominant hours")
    aside(f"The pattern paper's Table 2 for this recording. Its PCR is {number(found.pcr)}.")
    return pattern_chance.plain(recording, options), pattern_chance.sentence(recording, options)


def _synchronisation(recording: Recording, options: Options) -> tuple[str, str]:
    test = verdicts.tested(synchronisation.test, recording, options)
    if test.estimated:
        with st.container(horizontal=True, vertical_alignment="center"):
            cautions(synchronisation.cautions(recording, options))
            if usable_breathing(recording) is None:
                offer_sample(BREATHING_SAMPLE)
    _how_to_read(test.kind, _BARS)
    show(synchronisation.evidence(recording, options))
    gram = synchronisation.synchrogram(recording, options)
    twin = synchronisation.by_chance(recording, options)
    for column, name, shown, colour in zip(
        st.columns(2), ("Original", "One surrogate"), (gram, twin), (HEART, CHANCE), strict=True
    ):
        with column:
            st.markdown(f"**{name}**")
            chart(f"Synchrogram: {name.lower()}", synchrogram, shown, state.setting("m"), colour)
    controls.buttons("m", "Breaths in one turn (m)", {1: "1", 2: "2", 3: "3"})
    with st.expander("Time in epochs, the paper's measure"):
        _distributions({"Time in epochs (s per 10 min)": test.time})
        aside("The verdict rests on mean γ, as this time cannot pass 600 s.")
    return synchronisation.plain(recording, options), synchronisation.test_sentence(
        recording, options
    )


def _prq(recording: Recording, options: Options) -> tuple[str, str]:
    test = verdicts.tested(breaths.test, recording, options)
    _how_to_read(options.surrogate, _BARS)
    _distributions(
        {
            "meanPRQ of all cycles (beats in each)": test.mean_prq,
            "Steadiness of the breaths (1 is even)": test.steadiness,
        }
    )
    aside(
        "Both charts take every cycle estimated from RR, even in minutes too unclear to count. "
        "A filter finds cycles in noise too, so surrogates have a meanPRQ as well."
    )
    if test.too_weak:
        plain = "Breathing shows too little in this pulse to be told from chance."
    elif options.why_untested:
        plain = options.why_untested
    else:
        evenly = "more" if test.steadier else "no more"
        plain = f"The breaths that show in this pulse come {evenly} evenly than chance would give."
    return plain, breaths.test_sentence(recording, options)


def _distributions(by_title: dict[str, Comparison]) -> None:
    for column, (title, result) in zip(st.columns(len(by_title)), by_title.items(), strict=True):
        with column:
            chart(title, charts.distribution, result, title)
            size = result.effect_size
            effect = "" if size is None else f"effect size {number(size, 1)} SD, "
            aside(
                f"Original {result.observed:.3g}, surrogates {result.expected:.3g}: "
                f"{effect}{p_text(result.p)}."
            )


if __name__ == "__main__":
    hand_over()
