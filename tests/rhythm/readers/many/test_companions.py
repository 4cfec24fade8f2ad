import pytest

from rhythm.readers.many.companions import without_companions
from rhythm.readers.source import Source

HEALTH = b"<?xml version='1.0'?><HealthData>"


@pytest.mark.parametrize(
    ("kept", "passed_over"),
    [
        ({"rr.txt": b""}, {".DS_Store": b"", "~$rr.xlsx": b"", "Thumbs.db": b""}),
        ({"rr.txt": b""}, {"results.csv": b'"file","simulated","start_s"'}),
        ({"100.hea": b"100 1 360\nx.bin 16\n", "101.atr": b""}, {"100.atr": b"", "x.bin": b""}),
        ({"sub-1_physio.tsv.gz": b""}, {"sub-1_bold.nii.gz": b"", "participants.tsv": b""}),
        ({"rr.txt": b"", "participants.tsv": b"", "route.gpx": b""}, {}),
        ({"health/export.xml": HEALTH}, {"health/routes/run.gpx": b""}),
        ({".DS_Store": b""}, {}),
    ],
    ids=["clutter", "own output", "WFDB", "BIDS", "no set", "Health", "named alone"],
)
def test_a_file_is_passed_over_only_beside_what_it_belongs_to(kept, passed_over):
    sources = [Source.from_bytes(*file) for file in (passed_over | kept).items()]
    assert [source.name for source in without_companions(sources)] == list(kept)
