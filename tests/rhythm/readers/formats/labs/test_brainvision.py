from datetime import date, time

import numpy as np
import pytest

from rhythm import read
from rhythm.readers.many.companions import read_by_way_of
from rhythm.readers.source import Source
from rhythm.recording import Event, Mask
from tests.rhythm.readers.examples import RR, readings, zipped
from tests.rhythm.readers.lab_files import belt, wave
from tests.support import real

COUNTS = np.round(2000 * np.c_[belt(250), wave(250)])
STORED = {"INT_16": "<i2", "INT_32": "<i4", "IEEE_FLOAT_32": "<f4"}


def files(kind="INT_16", order="MULTIPLEXED", markers="", counts=COUNTS):
    rows = counts if order == "MULTIPLEXED" else counts.T
    if kind == "ASCII":
        lines = [" ".join(f"{value:.1f}" for value in row).replace(".", ",") for row in rows]
        if order == "MULTIPLEXED":
            data, skip = "\r\n".join(["Resp ECG", *lines]), "SkipLines=1"
        else:
            data, skip = f"Resp belt  {lines[0]}\r\nECG  {lines[1]}\r\n", "SkipColumns=1"
        about = f"DataFormat=ASCII\n[ASCII Infos]\nDecimalSymbol=,\n{skip}"
    else:
        data = rows.astype(STORED[kind]).tobytes()
        about = f"DataFormat=BINARY\n[Binary Infos]\nBinaryFormat={kind}"
    header = (
        "Brain Vision Data Exchange Header File Version 1.0\n; a comment\n[Common Infos]\n"
        f"DataFile=a.eeg\nMarkerFile=a.vmrk\nDataOrientation={order}\nNumberOfChannels=2\n"
        f"SamplingInterval=4000\n{about}\n[Channel Infos]\nCh1=Resp,,,ARU\n"
        "Ch2=ECG\\1 chest,,0.5\n[Coordinates]\nCh1=0,0,0\nCh2=0,0,0\n"
    )
    title = "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
    return {"a.eeg": data, "a.vhdr": header, "a.vmrk": title + markers}


def only(given):
    (reading,) = readings(given)
    assert reading.error is None
    return reading.session.recording


@pytest.mark.parametrize("order", ["MULTIPLEXED", "VECTORIZED"])
@pytest.mark.parametrize("kind", [*STORED, "ASCII"])
def test_every_layout_gives_the_samples_in_their_unit(kind, order):
    recording = only(files(kind, order))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
    heart = recording.signals["ECG, chest"]
    assert heart.unit == "µV" and heart.values.tolist() == (COUNTS[:, 1] / 2).tolist()
    assert recording.breathing.unit == "ARU"


def test_a_dated_segment_follows_a_gap_and_markers_keep_their_times():
    markers = (
        "Mk1=New Segment,,1,1,0,20240309100000000000\nMk2=Stimulus,S  1,501,1,0\n"
        "Mk3=New Segment,,4001,1,0,20240309100020000000\nMk4=Comment,sit,5001,250,0\n"
    )
    recording = only(files(markers=markers, counts=np.r_[COUNTS[:4000], COUNTS[5000:]]))
    assert (recording.start_date, recording.start_time) == (date(2024, 3, 9), time(10))
    assert recording.events == (Event(2, "S  1"), Event(24, "sit", 1))
    assert recording.after_gap.sum() == 1
    assert recording.end_s == pytest.approx(1 + RR.sum() / 1000, abs=0.002)


def test_the_interval_across_an_undated_join_is_masked():
    recording = only(files(markers="Mk1=New Segment,,1,1,0\nMk2=New Segment,,4001,1,0\n"))
    (end_s,) = recording.end_times_s[recording.mask == Mask.SOURCE]
    assert 16 < end_s < 17


def test_renamed_parts_in_a_zip_are_one_recording():
    renamed = {name.replace("a.", "p1/rest."): data for name, data in files().items()}
    assert len(only({"z.zip": zipped(renamed)})) == len(RR)


@pytest.mark.parametrize(
    ("given", "wanted"), [("a.vhdr", "a.eeg"), ("a.eeg", "a.vhdr"), ("a.vmrk", "a.vhdr")]
)
def test_a_part_alone_names_what_is_missing(given, wanted):
    (reading,) = readings({given: files()[given]})
    assert "BrainVision" in str(reading.error) and wanted in str(reading.error)


def test_any_part_on_disk_opens_the_whole_and_no_output_may_replace_another():
    for path in real("faults/brainvision/*"):
        assert read(path).intervals_ms.mean() == pytest.approx(848.3, abs=0.1)
        others = {source.basename for source in read_by_way_of(Source.from_path(path))}
        assert others == {"rest.eeg", "rest.vhdr"}
