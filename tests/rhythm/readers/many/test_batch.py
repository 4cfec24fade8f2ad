import gzip
import io
import zipfile

import numpy as np
import pytest

from rhythm.readers.many.batch import Reader
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import WAVE_FILES, readings, samples, zipped
from tests.rhythm.readers.sets import RR, beats, column
from tests.support import real


def test_a_spare_rate_goes_only_to_files_that_have_none():
    files = {
        "bare ecg.txt": samples("", "{uv:.0f}", 360),
        "counts.txt": column([77, *np.round(RR * 0.36)]),
        "ms.txt": beats(),
        "night.edf": WAVE_FILES["night.edf"][0],
    }
    found = Reader(spare_rate_hz=360).read_all([Source.from_bytes("all.zip", zipped(files))])
    assert len(found) == len(files)
    for reading in found:
        assert reading.session.recording.intervals_ms[:30] == pytest.approx(RR[:30], abs=1.5)


def test_damage_inside_a_zip_is_the_zips_and_stops_nothing_else():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.txt", "801\n" + beats())
        archive.writestr("b.txt", beats())
    bad, good = readings({"all.zip": buffer.getvalue().replace(b"801\n", b"901\n", 1)})
    assert "zip file is damaged" in str(bad.error) and len(good.session.recording) == 40


def test_a_header_is_not_borrowed_from_another_folder():
    header, signal = (real(f"ecg/100.{suffix}")[0].read_bytes() for suffix in ("hea", "dat"))
    found = readings({"all.zip": zipped({"p1/100.hea": header, "p2/100.dat": signal})})
    assert [reading.session for reading in found] == [None, None]


def test_a_reading_names_the_item_that_an_answer_would_go_to():
    files = {"all.zip": zipped({"a.txt.gz": gzip.compress(beats().encode()), "b.txt": ""})}
    assert [(reading.file, reading.item) for reading in readings(files)] == [
        ("all.zip/a.txt", "all.zip/a.txt.gz"),
        ("all.zip/b.txt", "all.zip/b.txt"),
    ]


def test_archives_open_two_deep_and_no_deeper():
    twice = zipped({"inner.zip": zipped({"a.txt": beats()})})
    assert len(readings({"z": twice})[0].session.recording) == 40
    assert "Unpack it first" in str(readings({"z": zipped({"y": twice})})[0].error)
