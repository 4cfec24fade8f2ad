"""A program written against a release finds every name, argument and result that it used."""

import re
from collections.abc import Mapping
from copy import deepcopy

import pytest

import rhythm
import sonify
from tools.surface import names
from tools.surface.outputs import SESSION

BY_POSITION = ("positional_only", "positional_or_keyword")


def breaches(promised, today):
    for path, old in promised.items():
        if (new := today.get(path)) is None:
            yield f"{path} is gone"
            continue
        if ("parameters" in old) != ("parameters" in new):
            yield f"{path} is called differently"
        elif "parameters" in old:
            faults = parameter_breaches(old["parameters"], new["parameters"])
            yield from (f"{path}: {fault}" for fault in faults)
        if not set(old.get("is", ())) <= set(new.get("is", ())):
            yield f"{path} is no longer {old['is']}"
        if not set(new.get("types", ())) <= set(old.get("types", ())):
            yield f"{path} may now be {new['types']}"
        if old.get("unpacks") != new.get("unpacks"):
            yield f"{path} unpacks differently"


def parameter_breaches(promised, today):
    left = {new["name"]: (place, new) for place, new in enumerate(today)}
    # Release 0.2.0 was frozen with a private parameter, which is no promise.
    for place, old in enumerate(p for p in promised if not p["name"].startswith("_")):
        if (name := old["name"]) not in left:
            yield f"{name} is gone"
            continue
        new_place, new = left.pop(name)
        if new["kind"] not in (old["kind"], "positional_or_keyword"):
            yield f"{name} is now {new['kind']}"
        elif old["kind"] in BY_POSITION and new_place != place:
            yield f"{name} has moved"
        if "default" in old and not ("default" in new and holds(new["default"], old["default"])):
            yield f"{name} has another default"
        if "choices" in new and not set(old.get("choices", ())) <= set(new["choices"]):
            yield f"{name} has lost a choice"
    for name, (_, new) in left.items():
        if "default" not in new and not new["kind"].startswith("var_"):
            yield f"{name} is new and required"


def holds(new, old):
    """Equal, but that a default object may have gained fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(name in new and holds(new[name], value) for name, value in old.items())
    return new == old


def test_every_name_keeps_its_parameters_and_results(frozen):
    assert list(breaches(frozen("names"), names.describe())) == []


def lacking(value, steps):
    """Whether an attribute on the way is missing, in a value or in any item of a container."""
    if not steps or value is None:
        return False
    if hasattr(value, steps[0]):
        return lacking(getattr(value, steps[0]), steps[1:])
    if isinstance(value, Mapping | tuple | list):
        items = value.values() if isinstance(value, Mapping) else value
        return any(lacking(item, steps) for item in items)
    return True


def test_every_function_runs_as_it_was_called_and_its_result_has_the_fields(
    frozen, release, tmp_path
):
    recording = rhythm.read(release / SESSION).select(0, 300)
    series = rhythm.channel_series(recording, "RR", 4.0)
    given = {
        **dict.fromkeys(("series", "first", "second", "trigger", "probe"), series),
        "recording": recording,
        "gram": rhythm.synchrogram(recording),
        "score": sonify.compose(recording),
        "session": rhythm.Session(recording),
        "stages": [rhythm.Stage(30, rhythm.Heart())],
        "channel": "RR",
        "rate_hz": 4.0,
        "word": "0011",
        "name": "4to1",
    }
    promised, public = frozen("names"), names.public()
    # `play` needs a speaker.
    for path in (path for path in public if f"{path}()" in promised and path != "sonify.play"):
        given["path"] = release / SESSION if path == "rhythm.read" else tmp_path / "written.mid"
        parameters = promised[path]["parameters"]
        few = {"count": 3} if any(p["name"] == "count" for p in parameters) else {}
        result = public[path](*(given[p["name"]] for p in parameters if "default" not in p), **few)
        assert (result is None) == (promised[f"{path}()"]["types"] == ["NoneType"]), path
        for owner in (f"{path}()", *promised[f"{path}()"]["types"]):
            for way in promised:
                if found := re.fullmatch(rf"{re.escape(owner)}\.([\w.]+)", way):
                    assert not lacking(result, found[1].split(".")), way


def changed(path, change):
    """What `breaches` says of one change to today's names."""
    promised = names.describe()
    today = deepcopy(promised)
    change(today[path].get("parameters", today[path]))
    return list(breaches(promised, today))


@pytest.mark.parametrize(
    ("path", "change", "fault"),
    [
        ("rhythm.read", lambda p: p[1].update(name="how"), "options is gone"),
        ("rhythm.read", lambda p: p[1].update(kind="keyword_only"), "is now keyword_only"),
        ("rhythm.read", lambda p: p.insert(1, p.pop()), "options has moved"),
        ("rhythm.read", lambda p: p[2].update(default=False), "another default"),
        ("rhythm.read", lambda p: p[2].pop("default"), "another default"),
        ("rhythm.read", lambda p: p[1]["default"].update(unit="s"), "another default"),
        ("rhythm.read", lambda p: p.append({"name": "x", "kind": "keyword_only"}), "required"),
        ("rhythm.breaths", lambda p: p[1]["choices"].remove("paper"), "lost a choice"),
        ("rhythm.breaths().swing", lambda e: e["types"].append("NoneType"), "may now be"),
        ("rhythm.breaths().swing", lambda e: e.update(parameters=[]), "called differently"),
        ("rhythm.Ratio[:]", lambda e: e["unpacks"].append("x"), "unpacks differently"),
        ("rhythm.HeartdrumError", lambda e: e["is"].clear(), "no longer"),
    ],
)
def test_a_change_is_noticed(path, change, fault):
    assert fault in " ".join(changed(path, change))


def test_an_addition_is_allowed():
    def add(parameters):
        parameters.insert(1, {"name": "new", "kind": "keyword_only", "default": 0})
        parameters[2]["choices"].append("new")

    assert changed("rhythm.breaths", add) == []
