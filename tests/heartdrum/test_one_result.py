"""Pages, their report, Compare and the command line give the same numbers under any settings."""

import csv
import html
import io
import re
from dataclasses import asdict

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import rhythm
import sonify
from heartdrum import derived
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import COLUMNS, Member
from heartdrum.methods import METHODS, correlogram, table_row
from heartdrum.methods.options import Options
from heartdrum.samples import SAMPLES, load_sample
from heartdrum.text import spelt
from heartdrum.ui.kit.address import from_address
from heartdrum.ui.views.recordings.drops import DataSet

PATH = SAMPLES["7to2"].path
SELECTION = {"sample": "7to2", "start": "20", "end": "320"}
# An address parameter with its value, and the flag that says the same.
SHARED = [
    ("surrogates", "39", "--surrogates", "39"),
    ("surrogate", "iaaft", "--surrogate", "iaaft"),
    ("sync_surrogate", "shuffled", "--sync-surrogate", "shuffled"),
    ("shuffle_seed", "7", "--seed", "7"),
    ("twelve", "1", "--pulses", "12"),
    ("window", "20", "--window", "20"),
    ("formula", "3", "--formula", "3"),
    ("q_window", "20", "--q-window", "20"),
    ("channel", "RR", "--channel", "RR"),
    ("radius", "0.25", "--radius", "0.25"),
    ("detrend", "smoothness-priors", "--detrend", "smoothness-priors"),
]
FLAGS_ONLY = ("reading", "night")
VIEWS = {
    "selection": ("recordings", {}),
    "swing": ("coordination", {"coordination_view": "sway"}),
    "patterns": ("patterns", {"patterns_view": "hours"}),
    "breaths": ("coordination", {"coordination_view": "prq"}),
    "pattern_chance": ("chance", {}),
    "hrv": ("slow_waves", {"slow_view": "hrv"}),
    "synchronisation": ("coordination", {"coordination_view": "gamma"}),
    "its test": ("chance", {"chance_view": "synchronisation"}),
    "correlogram": ("slow_waves", {}),
    "resonance": ("breathe", {"breathe_view": "recording"}),
    "wavelet": ("slow_waves", {"slow_view": "map"}),
    "slow_band": ("slow_waves", {"slow_view": "band"}),
    "event_scan": ("slow_waves", {"slow_view": "band"}),
    "transinformation": ("slow_waves", {"slow_view": "information"}),
}


def one_page(name):
    from importlib import import_module

    from heartdrum.ui.shell import frame

    frame.frame(import_module(f"pages.{name}").render)


@pytest.fixture
def downloads(monkeypatch):
    """What each download button would make, by the name of its file."""
    makers = {}
    monkeypatch.setattr(
        "streamlit.download_button", lambda _, make, name, **__: makers.update({name: make})
    )
    return makers


def opened(page, address, **state):
    app = AppTest.from_function(one_page, args=(page,), default_timeout=120)
    for key, value in {"view": from_address(address), **state}.items():
        app.session_state[key] = value
    assert not app.session_state.view.notes and not app.run().exception
    return text_of(" ".join(element.proto.body for element in app.get("html")))


def text_of(markup):
    return html.unescape(re.sub("<.*?>", " ", markup))


def made(downloads, ending):
    return next(make for name, make in downloads.items() if name.endswith(ending))()


def named_values(report):
    return dict(re.findall(r'<th scope="row">(.*?)</th><td>(.*?)</td>', report))


@pytest.mark.parametrize("method", ["paper", "recorded"])
def test_page_report_and_command_line_agree(run, objects, downloads, no_figures, tmp_path, method):
    address = SELECTION | {"breathing": method} | {name: value for name, value, *_ in SHARED}
    flags = ["--start", 20, "--end", 320, "--breath-method", method]
    flags += [word for *_, flag, value in SHARED for word in (flag, value)]
    (found,) = objects("analyze", PATH, "--all", *flags)
    settings = found.pop("settings")
    assert all(settings[name] != usual for name, usual in asdict(Options()).items())

    shown = {name: opened(page, address | view) for name, (page, view) in VIEWS.items()}
    sync, test = found["synchronisation"], found["synchronisation"]["test"]
    for name, words in [
        ("selection", f"{found['intervals']} intervals"),
        ("swing", f"{found['swing']['beats_per_min']:.1f} beats a minute"),
        ("patterns", f"{found['pcr']:.2f}"),
        ("breaths", f"{found['mean_prq']:.2f}"),
        ("synchronisation", f"{sync['seconds_per_10_min']:.0f} s"),
        ("its test", f"give {test['strength']['expected']:.2f}"),
        ("correlogram", f"{found['correlogram']['breathing_period_s']:.2f} s"),
        ("hrv", f"{found['hrv']['sd2_ms']:.1f} ms"),
        ("resonance", f"{found['resonance']['mean_amplitude_ms']:.0f} ms"),
        ("wavelet", f"{found['wavelet']['median_ridge_hz']:.2f} Hz"),
        ("event_scan", f"{found['post_event_scan']['levelness']:.2f} out of 1"),
        ("transinformation", f"{found['transinformation']['mean_bits']:.1f} bits"),
    ]:
        assert words in shown[name], name
    tests = list(
        csv.DictReader(io.StringIO(made(downloads, "pattern-tests.csv").decode("utf-8-sig")))
    )
    assert {row["Ratio"]: float(row["p"]) for row in tests} == found["pattern_p"]
    assert {row["settings.surrogate"] for row in tests} == {"iaaft"}

    run("report", PATH, "-o", tmp_path / "report.html", *flags)
    in_words = run("analyze", PATH, "--all", *flags).out
    expected = table_row({k: v for k, v in found.items() if k not in ("file", "notes", "doubts")})
    stated = {key: spelt(value) for key, value in settings.items() if key not in FLAGS_ONLY}
    for report in (made(downloads, "report.html"), (tmp_path / "report.html").read_text("utf-8")):
        numbers, _, own_settings = report.partition("<h2>Settings</h2>")
        assert named_values(numbers) == {key: spelt(value) for key, value in expected.items()}
        assert named_values(own_settings).items() >= stated.items()
        for module in METHODS:
            name = module.__name__.rpartition(".")[2]
            sentence = re.search(f"<h3>{module.TITLE}</h3>\n<p>(.*?)</p>", report)[1]
            assert html.unescape(sentence) in in_words
            assert name in ("selection", "patterns") or html.unescape(sentence) in shown[name]

    command = re.search("<code>heartdrum analyze FILE (.*?)</code>", made(downloads, "report.html"))
    assert objects("analyze", PATH, *command[1].split()) == [found | {"settings": settings}]

    member = Member(from_address(address).session, Labels("one", "all", ""))
    opened("compare", address | {"compare_view": "table"}, data_set=DataSet([member], own=True))
    (row,) = csv.DictReader(io.StringIO(made(downloads, "measures.csv").decode("utf-8-sig")))
    for key, title in COLUMNS.items():
        assert row[title] == ("" if expected[key] is None else str(expected[key])), key


def test_each_option_reaches_the_science(objects):
    """Agreement alone would hold if every face dropped the same option."""
    flags = [word for *_, flag, value in SHARED for word in (flag, value)]
    (found,) = objects("analyze", PATH, "--all", "--end", 300, *flags)
    heart = load_sample("7to2").recording.select(0, 300)
    chance = {"count": 39, "seed": 7}
    patterns = rhythm.pattern_test(heart, kind="iaaft", max_pulses=12, **chance)
    sync = rhythm.synchronisation_test(heart, kind="shuffled", window_s=20, **chance)
    assert found["pattern_p"] == {str(ratio): r.p for ratio, r in patterns.by_ratio.items()}
    assert found["synchronisation"]["test"]["strength"]["expected"] == sync.strength.expected
    q = rhythm.resonance_quality(heart, window_s=20).q
    assert found["resonance"]["median_q"] == np.nanmedian(q)
    assert found["transinformation"]["radius"] == 0.25
    assert found["hrv"]["sdnn_ms"] == rhythm.hrv(heart, detrend=True).sdnn_ms
    curve = correlogram.result(heart, Options(formula=3))
    assert curve.r.tolist() == rhythm.correlogram(heart, formula=3).r.tolist()
    assert curve.r.tolist() != rhythm.correlogram(heart).r.tolist()


@pytest.mark.parametrize(("beats", "slow"), [(300, 199), (4684, 119), (100_000, 19)])
def test_only_the_automatic_number_of_surrogates_shrinks(beats, slow):
    heart = rhythm.Recording.from_intervals(np.full(beats, 800.0))
    assert Options().count_for(heart, slow=True) == slow
    assert Options().count_for(heart, slow=False) == 199
    assert Options(surrogates=199).count_for(heart, slow=True) == 199


def test_the_command_line_plays_the_twin_that_the_page_plays(run, tmp_path):
    run("render", PATH, "--shuffled", 3, "--breath-method", "recorded", "-o", tmp_path / "a.mid")
    twin = derived.twin(load_sample("7to2").recording, 3)
    assert not twin.signals
    options = sonify.ScoreOptions(voices=("pulse", "timeline", "breath"))
    sonify.export(sonify.compose(twin, options), tmp_path / "b.mid")
    assert (tmp_path / "a.mid").read_bytes() == (tmp_path / "b.mid").read_bytes()


def test_a_channel_that_is_not_there_is_named(run):
    assert "Choose from: RR" in run("analyze", PATH, "--channel", "Belt 2", status=2).err
