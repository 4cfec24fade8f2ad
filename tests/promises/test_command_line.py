"""A script written against a release finds every flag, key and column that it used."""

from pathlib import Path

import pytest

from heartdrum.cli import main
from heartdrum.cli.arguments import parser
from tools.surface import flags, outputs

# Its default may be spelled in another way, as long as a report is tested against chance.
FREE_DEFAULTS = {("report", "--surrogates")}
# Breath surrogates took sway for locking, so that default gave wrong results.
CORRECTED_DEFAULTS = {("--sync-surrogate", "breath"): "free"}


def test_every_flag_takes_what_it_took_and_keeps_its_default(frozen):
    top, today = parser(), flags.commands()
    for name, command in frozen("flags")["commands"].items():
        words = [name] if name else []
        for count in command["operands"]:
            words += {"?": ["4to1"], 1: ["one"], "+": ["one", "two"]}[count]
        words += [word for flag in command["required"] for word in (flag, "out")]
        for flag, promise in command["flags"].items():
            if "prints" in promise:
                with pytest.raises(SystemExit, match=r"^0$"):
                    top.parse_args([*words, flag])
                continue
            target = today[name]._option_string_actions[flag].dest
            cases = [([flag, word], word) for word in promise.get("takes", ())]
            if "alone" in promise:
                cases.append(([flag], promise["alone"]))
            if target != "output" and (name, flag) not in FREE_DEFAULTS:
                default = promise["default"]
                cases.append(([], CORRECTED_DEFAULTS.get((flag, str(default)), default)))
            for added, expected in cases:
                value = getattr(top.parse_args([*words, *added]), target)
                assert str(expected) in (str(value), str(value).removesuffix(".0")), (flag, added)


def test_every_preset_voice_and_kind_of_file_is_still_made(frozen, release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    promised = frozen("flags")
    render = ["render", str(release / outputs.SESSION), "--end", "8"]
    render += ["--voices", ",".join(promised["voices"])]
    made = {f"a.{suffix}": render for suffix in promised["suffixes"]}
    made |= {f"{preset}.txt": ["simulate", preset] for preset in promised["presets"]}
    made["default.txt"] = ["simulate"]
    made |= {f"b.{suffix}": ["convert", render[1]] for suffix in ("heartdrum", "txt", "csv")}
    for file, words in made.items():
        assert main([*words, "-o", file]) == 0
        assert Path(file).stat().st_size > 0
    assert Path("default.txt").read_text() == Path("4to1.txt").read_text()


def test_every_json_key_keeps_its_type(frozen, release):
    for command, promised in frozen("outputs")["json"].items():
        today = outputs.json_keys(command, release)
        assert promised.keys() - today.keys() == set(), command
        for key, types in promised.items():
            allowed = {*types, "integer"} if "number" in types else set(types)
            assert set(today[key]) <= allowed, (command, key)
            assert today[key] != ["null"] or types == ["null"], (command, key)


def test_every_csv_column_is_still_written(frozen, release):
    for command, promised in frozen("outputs")["csv"].items():
        assert set(promised) - set(outputs.csv_columns(command, release)) == set()
