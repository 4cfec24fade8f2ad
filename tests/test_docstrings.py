"""Public docstrings open with a summary and have an example, which pytest runs as a doctest."""

import doctest
import inspect
import re
from functools import cached_property
from typing import get_args, get_type_hints

import pytest

import rhythm
import sonify

PUBLIC = {name: getattr(package, name) for package in (rhythm, sonify) for name in package.__all__}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_that_uses_it_and_shows_a_result(name):
    examples = doctest.DocTestParser().get_examples(PUBLIC[name].__doc__ or "")
    if name != "play":  # which needs a speaker, and returns nothing
        examples = [example for example in examples if not example.options.get(doctest.SKIP)]
        assert any(example.want for example in examples)
    # A Score is only ever made by `compose`.
    used = "compose" if name == "Score" else name
    assert any(re.search(rf"\b{used}\b", example.source) for example in examples)


def definitions(thing, found):
    """Add a function or class of ours, its members, and the classes that they give or hold."""
    for inner in get_args(thing):
        definitions(inner, found)
    if not getattr(thing, "__module__", "").startswith(("rhythm.", "sonify.")):
        return
    if not (inspect.isclass(thing) or inspect.isroutine(thing)) or thing.__qualname__ in found:
        return
    found[thing.__qualname__] = thing
    for name, hint in get_type_hints(thing).items():
        if name == "return" or inspect.isclass(thing):
            definitions(hint, found)
    for name, member in vars(thing).items() if inspect.isclass(thing) else ():
        if not name.startswith("_"):
            function = member.func if isinstance(member, cached_property) else member
            definitions(getattr(function, "fget", getattr(function, "__func__", function)), found)


def test_public_names_and_their_results_open_with_a_summary_on_one_line():
    found = {}
    for thing in PUBLIC.values():
        definitions(thing, found)
    assert {*PUBLIC, "Recording.valid", "Breaths.estimated", "Comparison.expected"} <= found.keys()
    # A dataclass without a docstring gets its signature as one, which has no full stop.
    summaries = {name: (thing.__doc__ or "").split("\n\n")[0] for name, thing in found.items()}
    assert [name for name, line in summaries.items() if not re.fullmatch(r".+\.\s*", line)] == []
