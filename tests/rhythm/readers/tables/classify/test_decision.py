"""The three outcomes, and what the user's word changes."""

import numpy as np
import pytest

from rhythm import ReadOptions
from tests.rhythm.readers.tables.written import ENDS_S, ROWS, RR, only, readings, table, verdict
from tests.support import ecg, intervals, real

SINE = np.round(900 + 200 * np.sin(ROWS / 20))
TYPED = {
    "sine": lambda n: 1000 + 60 * np.sin(2 * np.pi * np.arange(n) / 25),
    "step": lambda n: np.where(np.arange(n) < n // 2, 1000, 700),
    "rising": lambda n: np.linspace(500, 1000, n),
    "falling": lambda n: np.linspace(1000, 500, n),
    "two levels in turn": lambda n: 600 + 400 * (np.arange(n) % 2),
    "a bar of twelve": lambda n: np.resize([250, 250, 1500, 250, *[500] * 4, *[750] * 4], n),
    "teeth": lambda n: 700 + 9 * (np.arange(n) % 30),
}


@pytest.mark.parametrize("shape", TYPED)
@pytest.mark.parametrize("count", [9, 60, 900])
@pytest.mark.parametrize(("header", "per_ms"), [("", 1), ("", 0.001), ("rr_ms", 1), ("RR", 0.001)])
def test_a_typed_series_opens_whole(shape, count, header, per_ms):
    values = np.round(TYPED[shape](count))
    assert only(table(header, values * per_ms)).intervals_ms == pytest.approx(values)


@pytest.mark.parametrize(
    ("name", "count", "mean_ms", "doubted"),
    [
        ("typed_sine.txt", 600, 1000.0, True),
        ("typed_step.txt", 600, 849.9, True),
        ("typed_ramp.txt", 600, 750.0, True),
        ("three_levels.csv", 180, 800.0, False),
    ],
)
def test_the_typed_faults(name, count, mean_ms, doubted):
    text = real(f"faults/{name}")[0].read_text()
    recording, stated = only(text), only(text, content="intervals")
    written = [float(line) for line in text.split()[-count:]]
    assert recording.intervals_ms.tolist() == stated.intervals_ms.tolist() == written
    assert np.mean(written) == pytest.approx(mean_ms, abs=0.05)
    assert bool(recording.origin.doubts) == doubted and not stated.origin.doubts


@pytest.mark.parametrize("header", ["", "EDA", "ecg"])
@pytest.mark.parametrize("answer", [{"content": "intervals"}, {"unit": "ms"}])
def test_what_the_user_says_is_there_is_read_without_a_doubt(header, answer):
    assert verdict(table(header, SINE)) != "sure"
    recording = only(table(header, SINE), **answer)
    assert recording.intervals_ms.tolist() == SINE.tolist() and not recording.origin.doubts


def test_a_stated_content_takes_the_column_that_is_only_doubted():
    assert only(table("EDA,x", RR, SINE), content="intervals").origin.column == "x"


def test_samples_need_their_rate_even_when_stated():
    assert verdict(table("", RR), unit="samples").startswith("asks rate_hz")


def test_two_good_columns_are_a_question_unless_they_say_the_same():
    assert verdict(table("a,b", RR, intervals(200, 1) - 100)).startswith("asks column")
    assert verdict(table("a,b", RR, RR / 1000)) == "sure"
    assert verdict(table("beat time (s),beat time (ms)", ENDS_S, 1000 * ENDS_S)) == "sure"


def test_a_name_beats_a_good_column_without_one():
    assert only(table("a,rr", intervals(200, 1) - 100, RR)).origin.column == "rr"


def test_a_second_heart_that_is_only_doubted_is_not_passed_over_in_silence():
    text = table("a,b", intervals(200, 1) + 900, RR)
    origin = only(text).origin
    assert origin.column == "b" and "than a" in origin.doubts[0]
    assert only(text, **origin.rivals[-1].answers).origin.column == "a"


def test_a_doubt_goes_before_a_question_about_another_column():
    assert only(table("a,b", np.round(RR / 10), SINE)).origin.column == "b"


def test_a_wave_without_beats_leaves_the_intervals_in_doubt_unless_its_rate_was_given():
    text = "# sampling rate: 100\n" + table("", SINE)
    assert verdict(text).startswith("doubt")
    assert verdict(text.replace("900", "900.5"), rate_hz=100).startswith("refused: No heartbeat")


def test_a_long_column_named_pulse_may_be_intervals():
    values = intervals(1200)
    assert only(table("pulse", values)).intervals_ms.tolist() == values.tolist()


def test_samples_with_a_beat_in_them_are_not_offered_as_intervals():
    question = readings(table("", np.round(700 + 200 * ecg(RR[:30], 100)[0])))[0].error
    assert question.option == "rate_hz" and question.rivals
    assert all(rival.is_wave for rival in question.rivals)


@pytest.mark.parametrize(
    "text",
    [
        table("", np.round(0.36 * RR)),
        table("", np.round(60_000 / RR)),
        table("x,x", RR, RR - 100),
        table("time (s),rr_ms", 2 * ENDS_S, RR),
        table("RR (samples)", np.round(0.36 * RR)),
    ],
    ids=["counts", "pulse", "twins", "clock", "samples"],
)
def test_each_rival_opens_as_its_glimpse_shows(text):
    reading = readings(text)[0]
    rivals = (reading.error or reading.session.recording.origin).rivals
    assert len({str(ReadOptions(**rival.answers)) for rival in rivals}) == len(rivals) > 0
    for rival in rivals:
        recording = only(text, **rival.answers)
        assert recording.intervals_ms[:60] == pytest.approx(rival.values)
        assert 60_000 / np.median(recording.intervals_ms) == pytest.approx(rival.pulse_bpm)


def test_a_ramp_in_the_steps_of_an_ecg_is_doubted_all_the_same():
    assert only("\n".join(map(str, range(1000, 600, -2)))).origin.doubts
