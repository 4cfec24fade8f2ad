import gzip
import io
import pickle
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from rhythm.errors import ReadError
from rhythm.readers.archive import gunzipped, zip_members
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import zipped


def contents(count):
    return {f"{number}.txt": b"%d\n" % number * 50 for number in range(count)}


@pytest.mark.parametrize("nested", [False, True])
def test_the_bytes_read_grow_in_step_with_the_members(nested):
    def bytes_read(count):
        sizes = []

        class Counted(io.BytesIO):
            def read(self, size=-1):
                sizes.append(len(data := super().read(size)))
                return data

        data = zipped(contents(count))
        data = zipped({"inner": data}) if nested else data
        members = zip_members(Source("z", len(data), lambda: Counted(data)))
        for member in (zip_members(members["inner"]) if nested else members).values():
            member.read_bytes()
        return sum(sizes)

    assert bytes_read(400) < 5 * bytes_read(100)


@pytest.mark.parametrize("method", [0, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_members_can_be_sent_to_a_process_and_read_by_threads(tmp_path, method):
    with zipfile.ZipFile(tmp_path / "z", "w", method) as archive:
        for name, data in contents(20).items():
            with archive.open(name, "w", force_zip64=True) as member:
                member.write(data)
    members = pickle.loads(pickle.dumps(zip_members(Source.from_path(tmp_path / "z"))))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(Source.read_bytes, members.values())) == [*contents(20).values()]


@pytest.mark.parametrize("at", [2, 40])
def test_damage_to_a_member_is_the_zips(at):
    data = bytearray(zipped(contents(2)))
    data[at] ^= 0xFF
    with pytest.raises(ReadError, match="zip file is damaged"):
        zip_members(Source.from_bytes("z", bytes(data)))["0.txt"].read_bytes()


@pytest.mark.parametrize("read", ["read", "read1", "readline"])
def test_a_wrong_checksum_is_the_zips_however_the_member_is_read(read):
    data = bytearray(zipped({"a": "800"}))
    data[data.index(b"PK\x01\x02") + 16] ^= 0xFF
    member = zip_members(Source.from_bytes("z", bytes(data)))["a"]
    with member.open() as stream, pytest.raises(ReadError, match="zip file is damaged"):
        getattr(stream, read)(10)


@pytest.mark.parametrize(
    ("data", "unpacked"),
    [(gzip.compress(b"800"), gunzipped), (zipped({"a": "800"}), lambda z: zip_members(z)["a"])],
    ids=["gzip", "zip"],
)
def test_the_packed_file_is_closed_with_its_content(data, unpacked):
    streams = []

    def tracked():
        streams.append(io.BytesIO(data))
        return streams[-1]

    assert unpacked(Source("z", len(data), tracked)).read_bytes() == b"800"
    assert all(stream.closed for stream in streams)
