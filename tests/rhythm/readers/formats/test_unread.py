import pickle

import pytest

from rhythm.errors import ReadError
from rhythm.readers.formats.recognition import read_file
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import RR, zipped

UNREAD = {
    "Avro": b"Obj\x01\x04\x14avro.codec" + b"text " * 300,
    r"version 7\.3.*-v7": b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n\x1a\n",
    "HDF5": b"\x89HDF\r\n\x1a\n" + bytes(90),
    "emWave": b"SQLite format 3\0" + bytes(90),
    "Parquet": b"PAR1\x15\x04" + bytes(90),
    "PDF": b"%PDF-1.7\n1 0 obj\n" + b"800\n810\n" * 50,
    "picture": b"\xff\xd8\xff\xe0" + bytes(90),
    "7z": b"7z\xbc\xaf\x27\x1c" + bytes(90),
    "RAR": b"Rar!\x1a\x07" + bytes(90),
    "pickle": pickle.dumps(RR),
    "text document": zipped({"word/document.xml": "<a/>"}),
    "presentation": b"\xd0\xcf\x11\xe0" + "PowerPoint Document".encode("utf-16-le"),
    "TCX.*FIT": b'<?xml version="1.0"?><TrainingCenterDatabase/>',
    "GPX.*FIT": b'<?xml version="1.0"?><gpx version="1.1"/>',
    "Kardia": b"ALIVE\0\0\0" + bytes(90),
    "SCP-ECG": bytes(16) + b"SCPECG" + bytes(90),
    "LabChart": bytes(range(256)),
}


@pytest.mark.parametrize("kind", UNREAD)
def test_what_is_not_read_is_named(kind):
    name = "a.adicht" if kind == "LabChart" else "file"
    with pytest.raises(ReadError, match=kind) as raised:
        read_file(Source.from_bytes(name, UNREAD[kind]), ReadOptions())
    assert str(raised.value).isascii()
