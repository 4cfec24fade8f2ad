"""A release's typical commands give the exit status, rows and columns that they gave then."""

import json

import pytest

from tools.freeze_release import RELEASES, RUNS
from tools.surface.runs import INPUTS, run

PROMISED = {
    (file.parents[1].name, command): seen
    for file in sorted(RELEASES.glob(f"*/{RUNS}/runs.json"))
    for command, seen in json.loads(file.read_text("utf-8")).items()
}
# A file that a release refused may open now, but not these.
HOPELESS = {"missing.txt", "empty.txt", "words.txt", "mixed"}
# Where the releases disagree about the rows, today's code follows the other one.
OTHER_ROWS = {
    ("0.1.0", "inspect unsorted.zip --json"): "since 0.2.0 a zip is in the order of its names",
    ("0.1.0", "inspect unsorted.zip --part 1 --json"): "and --part counts in that order",
    ("0.1.0", "inspect study --part 1 --json"): "since 0.2.0 --part counts over a whole folder",
    ("0.2.0", "convert ramp.txt --content intervals -o out.txt"): "it turned the ramp round",
}
# 0.2.0 put its new columns among those of 0.1.0. Moving them now would break its own users.
COLUMNS_INSERTED_BY = {"0.1.0": "0.2.0"}


@pytest.mark.parametrize(("version", "command"), PROMISED)
def test_a_command_gives_what_it_gave(version, command):
    then, now = PROMISED[version, command], run(command, RELEASES / version / RUNS / INPUTS)
    if then["status"] == 0 or HOPELESS & set(command.split()):
        assert now["status"] == then["status"]
    assert now["writes"] >= then["writes"]
    if (version, command) in OTHER_ROWS:
        assert now != then
        return
    if "intervals" in then:
        assert now["intervals"] == then["intervals"]
    if then.get("rows"):
        assert [file for file, _ in now["rows"]] == [file for file, _ in then["rows"]]
        assert [row for row in then["rows"] if row[1] and row not in now["rows"]] == []
    if columns := then.get("columns"):
        later = PROMISED[COLUMNS_INSERTED_BY.get(version, version), command]["columns"]
        today = [name for name in now["columns"] if name in columns or name not in later]
        assert today[: len(columns)] == columns
