"""A view as the parameters of an address, and back. No heart data is ever part of one."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from heartdrum import derived
from heartdrum.experiment.simulated import simulated_experiment
from heartdrum.samples import DEFAULT_SAMPLE, SAMPLES, load_sample
from heartdrum.text import listed
from heartdrum.ui.kit.settings import SEED, SETTINGS, Setting, spell
from rhythm.cleaning import clean, without_cleaning
from rhythm.errors import HeartdrumError
from rhythm.ratio import Ratio
from rhythm.session import Session
from rhythm.simulation.model import Heart, Stage

Link = dict[str, str]
CUSTOM, EXPERIMENT = "custom", "experiment"
PRIVATE: Link = {"own": "1"}
MINUTES = Setting(10.0, limits=(0.5, 480))
SAMPLING_RATE = Setting(1000.0, limits=(25, 10_000))
_ANY_RATIO = Setting(False, (False, True))


@dataclass(frozen=True)
class View:
    """`link` names the sample or simulation; it is PRIVATE for a user's own recording."""

    session: Session
    link: Link
    settings: dict[str, Any]
    notes: tuple[str, ...] = ()
    # Names this version of an own recording in the browser's storage. None for a sample.
    revision: str | None = None
    # True for downloads and Compare's members, which can be had again: only the latest is stored.
    replaceable: bool = False
    # True while the server waits for the tab to give back the recording that was open.
    restoring: bool = False


def to_address(view: View) -> Link:
    address = dict(view.link)
    if view.link != PRIVATE:
        if view.session.selection:
            address["start"], address["end"] = (
                spell(round(edge, 3)) for edge in view.session.selection
            )
        if not view.session.cleaned:
            address["clean"] = "0"
    return address | {n: spell(v) for n, v in view.settings.items() if v != SETTINGS[n].default}


def from_address(address: Mapping[str, str]) -> View:
    """Whatever cannot be understood falls back to its default, with a note."""
    wrong, notes = [], []
    settings = {name: setting.default for name, setting in SETTINGS.items()}
    for name in SETTINGS.keys() & address.keys():
        try:
            settings[name] = SETTINGS[name].parse(address[name])
        except ValueError:
            wrong.append(name)
    settings["fixed_m"] |= address.get("m") == "1"
    try:
        session, link = linked_session(address)
    except (ValueError, KeyError, TypeError, HeartdrumError):
        wrong.append("recording")
        session, link = linked_session({})
    if address.get("clean") == "0":
        session = replace(session, recording=without_cleaning(session.recording), cleaned=False)
    if "start" in address or "end" in address:
        try:
            edges = (
                float(address.get("start", 0)),
                float(address.get("end", session.recording.end_s)),
            )
            session.recording.select(*edges)
            session = replace(
                session, selection=(max(edges[0], 0), min(edges[1], session.recording.end_s))
            )
        except (ValueError, HeartdrumError):
            wrong.append("selection")
    if wrong:
        notes.append(
            f"This link's {listed(sorted(wrong))} could not be understood, so the default is shown."
        )
    if "own" in address:
        notes.append(
            "This address was made with someone's own recording, which a link never holds. "
            "A sample is open instead."
        )
    return View(session, link, settings, tuple(notes))


def linked_session(address: Mapping[str, str]) -> tuple[Session, Link]:
    """The sample or simulation that an address names, and the parameters that name it."""
    if "simulate" not in address:
        name = SAMPLES[address.get("sample", DEFAULT_SAMPLE)].name
        return load_sample(name), {"sample": name}
    seed = SEED.parse(address.get("seed", "0"))
    if (name := address["simulate"]) != CUSTOM:
        recording = (
            simulated_experiment(seed)
            if name == EXPERIMENT
            else derived.simulate_preset(name, seed=seed).recording
        )
        return Session(clean(recording), cleaned=True), {"simulate": name, "seed": str(seed)}
    heart = linked_heart(address)
    minutes, rate_hz = (
        MINUTES.parse(address.get("minutes", "10")),
        SAMPLING_RATE.parse(address.get("rate", "1000")),
    )
    simulation = derived.simulate(
        (Stage(60 * minutes, heart),),
        seed=seed,
        sampling_rate_hz=rate_hz,
        name="Your own model heart",
    )
    return Session(clean(simulation.recording), cleaned=True), custom_link(
        heart, minutes, rate_hz, seed
    )


def linked_heart(address: Mapping[str, str]) -> Heart:
    """The model's controls in the address of a custom simulation."""
    controls: dict[str, Any] = {
        f.name: float(address[f.name])
        for f in fields(Heart)
        if f.name in address and f.name != "ratio"
    }
    controls["any_ratio"] = _ANY_RATIO.parse(address.get("any_ratio", "0"))
    return Heart(ratio=Ratio(*map(int, address.get("ratio", "4:1").split(":"))), **controls)


def custom_link(heart: Heart, minutes: float, rate_hz: float, seed: int) -> Link:
    changed = {
        f.name: value for f in fields(Heart) if (value := getattr(heart, f.name)) != f.default
    }
    named = {"simulate": CUSTOM, "seed": seed, "minutes": minutes, "rate": rate_hz, **changed}
    return {name: spell(value) for name, value in named.items()}
