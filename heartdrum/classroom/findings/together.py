"""Did we move together beyond chance, at rest and paced?"""

from dataclasses import dataclass

from heartdrum.cache import cached
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.findings.screen import (
    WHO_COUNTS,
    Hearts,
    Screen,
    is_simulated,
    said_of,
    too_few,
)
from heartdrum.experiment.findings import event_of
from heartdrum.experiment.protocol import STEPS, Step
from heartdrum.methods.method import Figure
from heartdrum.methods.options import Options
from heartdrum.text import listed, p_text
from rhythm.chance.comparison import Comparison
from rhythm.chance.together import (
    LEAST_KNOWN_SHARE,
    TRIES,
    Pulses,
    moved_at_random,
    pulses_during,
    together_test,
)

TITLE = "Together?"
_LEVEL = 0.01  # for each of three steps, which leaves the class as a whole under 5%
_SHORTEST_S = 30.0
_GETTING_READY_S = 5.0  # the end of the rest, when everyone knows that the pacer is coming
_READING = (
    "Orange: the mean of our pulses; eight pulses in ten lie in the pale band. "
    "Grey: their mean if each is moved in time at random."
)
_METHOD = (
    "We measure how alike two pulses rise and fall, on average over all pairs: 1 is exactly alike, "
    f"and 0 is unrelated. Then we move each pulse in time at random, {TRIES} times. That keeps "
    "every heart's own waves and loses only the common clock. As there are three steps to try, "
    f"“together” takes p of {_LEVEL:g} or less. A handful of steady waves can fall in step by "
    "luck, so a small class often cannot tell."
)


@dataclass(frozen=True, eq=False)
class Verdict:
    step: Step
    pulses: Pulses
    by_chance: Pulses
    test: Comparison

    @property
    def is_together(self) -> bool:
        return self.test.p <= _LEVEL


@cached
def verdicts(hearts: Hearts, seed: int) -> tuple[Verdict, ...]:
    """For each step that lasted long enough and had enough hearts."""
    found = []
    for step in STEPS:
        event = next(filter(None, (event_of(heart, step) for heart in hearts)), None)
        if event is None or event.duration_s < _SHORTEST_S:
            continue
        end_s = event.time_s + event.duration_s - (0 if step.paced_per_min else _GETTING_READY_S)
        pulses = pulses_during(hearts, event.time_s, end_s)
        if len(pulses) >= FEWEST_HEARTS:
            test = together_test(pulses, seed=seed)
            found.append(Verdict(step, pulses, moved_at_random(pulses, seed), test))
    return tuple(found)


def screen(hearts: Hearts, options: Options) -> Screen:
    from heartdrum.classroom.findings import charts

    if not (found := verdicts(hearts, options.seed)):
        return too_few(hearts, "had enough clean beats in any one step")
    grounds = (
        _METHOD,
        " ".join(map(_figures, found)),
        f"A heart counts in a step if its pulse is known for over {LEAST_KNOWN_SHARE:.0%} of it. "
        f"The rest's last {_GETTING_READY_S:g} s are left out, as we were getting ready for the "
        f"pacer. {WHO_COUNTS}",
    )
    figure = Figure("Our mean pulse", charts.mean_pulse, (found, is_simulated(hearts)), _READING)
    return Screen(said_of(hearts, f"{_at_rest(found)} {_paced(found)}".strip()), grounds, figure)


def _at_rest(found: tuple[Verdict, ...]) -> str:
    if found[0].step.paced_per_min:
        return ""
    if found[0].is_together:
        return "Even at rest our pulses moved together: was there something we all saw or heard?"
    return "At rest, our pulses moved together no more than chance explains."


def _paced(found: tuple[Verdict, ...]) -> str:
    if not (paced := [one for one in found if one.step.paced_per_min]):
        return "Too few hearts lasted through a paced step to test it."
    yes, no = (
        [f"{one.step.paced_per_min:g}" for one in paced if one.is_together == wanted]
        for wanted in (True, False)
    )
    if not yes:
        return (
            "With the pacer we cannot tell them from chance. "
            "Try again, breathing in just as the circle grows."
        )
    but = f" At {listed(no)}, chance could explain it." if no else ""
    return f"At {listed(yes)} breaths a minute they rose and fell together, beyond chance.{but}"


def _figures(one: Verdict) -> str:
    return (
        f"{one.step.label.capitalize()}, {len(one.pulses)} hearts: {one.test.observed:z.2f}, "
        f"where chance reached {one.test.surrogates.max():z.2f} at most ({p_text(one.test.p)})."
    )
