import csv
import shlex
import socket
from html.parser import HTMLParser

import numpy as np
import pytest

from heartdrum.cli import inputs
from heartdrum.cli.arguments import parser
from heartdrum.cli.messages import complaint
from heartdrum.samples import SAMPLES
from rhythm import ReadOptions, read, simulate_preset
from rhythm.errors import AmbiguousFileError, Rival
from rhythm.readers.many.batch import Reading
from rhythm.simulation.presets import PRESETS
from tests.sonify.listening import note_times_s
from tests.support import intervals, real

FOUR = SAMPLES["4to1"].path
FURTHER = {
    "synchronisation",
    "correlogram",
    "resonance",
    "wavelet",
    "slow_band",
    "post_event_scan",
    "transinformation",
}


def written(path, values):
    np.savetxt(path, values, "%g")
    return path


def test_inspect_gives_every_interval_before_cleaning(objects, run, tmp_path):
    rr = intervals()
    rr[50] *= 2
    (found,) = objects("inspect", written(tmp_path / "rr.txt", rr))
    assert (found["format"], found["notes"], found["intervals_ms"]) == ("Table", [], rr.tolist())
    assert found["end_times_s"] == pytest.approx(np.cumsum(rr) / 1000)
    assert [i for i, valid in enumerate(found["valid"]) if not valid] == [50]
    assert all(objects("inspect", tmp_path / "rr.txt", "--no-clean")[0]["valid"])
    assert "1 (missed beat)" in run("inspect", tmp_path / "rr.txt").out


def test_analyze_has_the_promised_keys(objects):
    (found,) = objects("analyze", FOUR, "--start", 60, "--end", 360, "--surrogates", 39)
    assert (found["file"], found["pcr"], found["predominant_hours"]) == (str(FOUR), 4, {"4:1": 1})
    assert found["mean_prq"] == pytest.approx(4, abs=0.02)
    assert found["patterns_beyond_chance"] == ["4:1"]
    assert [(c["number"], set(c)) for c in found["classes"]] == [
        (n, {"number", "f", "s"}) for n in range(1, 43)
    ]
    assert 59 <= np.min(found["breaths"]) < np.max(found["breaths"]) <= 360


@pytest.mark.parametrize("preset", [name for name in PRESETS if name != "night"])
def test_every_preset_is_saved_as_simulated_and_takes_all_methods(run, objects, tmp_path, preset):
    run("simulate", preset, "-o", tmp_path / "heart", "--seed", 3)
    assert (
        read(tmp_path / "heart").intervals_ms
        == simulate_preset(preset, seed=3).recording.intervals_ms
    ).all()
    (found,) = objects("analyze", tmp_path / "heart", "--all", "--end", 200)
    assert found["simulated"] and found.keys() >= FURTHER
    assert found["correlogram"].keys() >= {"breathing_period_s", "long_period_s"}
    assert found["resonance"].keys() >= {"mean_period_s", "mean_amplitude_ms"}


def test_what_is_absent_is_null(objects, tmp_path):
    (found,) = objects("analyze", written(tmp_path / "rr.txt", intervals(9)), "--all")
    assert [found[key] for key in ("mean_prq", "patterns_beyond_chance", "correlogram")] == [
        None
    ] * 3


def test_files_come_in_the_order_given_and_a_bad_one_stops_nothing(objects, tmp_path):
    paths = [
        written(tmp_path / f"{count}.txt", intervals(count)) for count in (900, 3, 50, 400, 60)
    ]
    found = objects("analyze", *paths, "--jobs", 2, status=2)
    assert [each.get("intervals") for each in found] == [900, None, 50, 400, 60]


def test_night_says_how_it_was_chosen(objects):
    by_clock, slowest = objects(
        "analyze", *real("nights/16272.atr"), *real("nights/sleeper-01.csv"), "--night"
    )
    assert by_clock["start_s"] == pytest.approx((25 - 10.75) * 3600, abs=2)
    assert "01:00-05:00" in " ".join(by_clock["notes"])
    assert "slowest pulse" in " ".join(slowest["notes"])


def test_csv_keeps_a_formula_as_text(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("analyze", written("=1+1.txt", intervals()), "--csv", "out.csv")
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (row["file"], row["intervals"]) == ("'=1+1.txt", "120")


@pytest.mark.parametrize(
    ("suffix", "start"),
    [
        ("mid", b"MThd"),
        ("wav", b"RIFF"),
        ("flac", b"fLaC"),
        ("mp3", b"\xff"),
        ("svg", b"<svg"),
        ("musicxml", b"<?xml"),
    ],
)
def test_render_goes_by_the_suffix(run, tmp_path, suffix, start):
    run("render", FOUR, "-o", tmp_path / f"out.{suffix}", "--end", 15)
    assert (tmp_path / f"out.{suffix}").read_bytes().startswith(start)


def test_render_plays_a_selection_in_real_time_from_its_start(run, tmp_path):
    run("render", FOUR, "-o", tmp_path / "a.mid", "--start", 100, "--end", 130, "--voices", "pulse")
    expected = read(FOUR).select(100, 130).end_times_s - 100
    assert note_times_s((tmp_path / "a.mid").read_bytes(), 36) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("analyze", "missing.txt"), "no such file"),
        (("analyze", FOUR, "--start", 9000), "holds no beat"),
        (("analyze", FOUR, "--start", "nan"), "must precede"),
        (("inspect", FOUR, "--rate", -1), "above 0 Hz"),
        (("render", FOUR, "-o", "out.ogg"), "End the name in"),
        (("render", FOUR, "-o", "no/folder.mid"), "cannot be written"),
        (("render", FOUR, "-o", "a.mid", "--voices", "tuba"), "Choose voices"),
        (("convert", FOUR, "-o", FOUR), "would be lost"),
        (("simulate", "cat", "-o", "a"), "no preset 'cat'"),
    ],
)
def test_bad_input_exits_2_with_a_plain_message_and_writes_nothing(
    run, tmp_path, monkeypatch, words, message
):
    monkeypatch.chdir(tmp_path)
    assert message in run(*words, status=2).err
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_is_explained(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "another --port" in run("--port", taken.getsockname()[1], status=2).err


class Outline(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_offline_whole_and_keeps_names_as_text(run, tmp_path):
    name = "<img src=x onerror=alert(1)>$title.txt"
    paths = [written(tmp_path / name, intervals(150)), FOUR, SAMPLES["7to2"].path]
    run("report", *paths, "-o", tmp_path / "out.html", "--surrogates", 19, "--end", 120)
    page = Outline((tmp_path / "out.html").read_text("utf-8"))
    assert page.tags >= {"svg", "audio", "table"} and not page.tags & {"img", "script"}
    assert all(address.startswith(("data:", "#")) for address in page.addresses)
    for words in (
        name,
        "(simulated)",
        "Heartdrum 0.",
        "Bettermann",
        "too often to be chance",
        "r = ",
    ):
        assert words in page.text


def test_too_few_surrogates_cannot_tell(run, objects, tmp_path, no_figures):
    (path,) = real("misreads/five_surrogates.txt")
    said = run("analyze", path, "--surrogates", 5).out
    assert "nothing can be told from chance" in said and "cannot fall below 0.167" in said
    few, enough = (objects("analyze", path, "--surrogates", n)[0] for n in (18, 19))
    assert few["patterns_beyond_chance"] is None and "It takes 19" in few["notes"][-1]
    assert enough["patterns_beyond_chance"] == ["5:1"] and not enough["notes"]
    assert objects("analyze", path, "--surrogates", 199)[0]["patterns_beyond_chance"] == ["5:1"]
    run("report", path, "-o", tmp_path / "out.html", "--surrogates", 5, "--end", 60)
    text = Outline((tmp_path / "out.html").read_text("utf-8")).text
    assert "nothing can be told from chance" in text and "pattern stands out" not in text


def test_each_rival_has_a_line_whose_flags_give_its_answers():
    answers = [
        {"unit": "samples", "rate_hz": 51.2, "time_unit": "us"},
        {"column": "Lead 'II' (mV)", "content": "ecg", "inverted": True, "id_column": "-id"},
    ]
    rivals = [Rival(f"Way {n}", each, 60.4 + n, (), ()) for n, each in enumerate(answers)]
    question = AmbiguousFileError("Which?", "content", rivals)
    _, *lines = complaint(Reading("f.csv", error=question)).split("\n")
    for number, (line, each) in enumerate(zip(lines, answers, strict=True)):
        title, _, flags = line.partition(": ")
        assert title == f"  Way {number} (pulse {60 + number} a minute)"
        arguments = parser().parse_args(["inspect", "f.csv", *shlex.split(flags)])
        assert inputs.reader(arguments).options == ReadOptions(**each)
