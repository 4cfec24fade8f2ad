import pytest

from rhythm import read
from rhythm.readers.many.batch import Reader
from rhythm.readers.many.items import items_of
from rhythm.readers.many.jobs import jobs_of
from rhythm.readers.source import sources_at
from tests.rhythm.readers.examples import zipped
from tests.rhythm.readers.sets import beats, belt, bids_tree, e4_session, on_disk
from tests.support import real

STUDY = {
    "rr/p2.txt": beats(42),
    "rr/p1.txt": beats(41),
    "resp/p1.csv": belt(),
    "resp/p3.csv": belt(),
    "ibi/p4.txt": beats(44),
    "rr-p5.txt": beats(45),
    "empty.txt": "",
    ".git/HEAD": "ref",
    "wrist.zip": zipped(e4_session()),
    **e4_session("band/{}.csv"),
    **{f"bids/{name}": data for name, data in bids_tree().items()},
}
LONE_PAIR = {"morning.txt": beats(), "belt.csv": belt(), "notes.txt": "slept well", "a.md": "#"}


def folder_and_zip(tmp_path, files):
    on_disk(tmp_path, {"study.zip": zipped(files)})
    return on_disk(tmp_path / "study", files), tmp_path / "study.zip"


@pytest.mark.parametrize("files", [STUDY, LONE_PAIR], ids=["study", "lone pair"])
@pytest.mark.parametrize("command", [("inspect",), ("analyze", "--jobs", 2)], ids=lambda c: c[0])
def test_a_folder_and_its_zip_give_the_same(run, tmp_path, files, command):
    folder, archive = folder_and_zip(tmp_path, files)
    unpacked, packed = (run(*command, path, "--json", status=2) for path in (folder, archive))
    assert "The breathing comes from" in unpacked.out
    assert unpacked.out == packed.out.replace("study.zip", "study")


def test_a_folder_is_listed_by_name_and_read_in_small_jobs(objects, tmp_path):
    folder, _ = folder_and_zip(tmp_path, STUDY)
    found = objects("inspect", folder, status=2)
    assert [
        each["file"].removeprefix(f"{folder}/") for each in found if "bids" not in each["file"]
    ] == [
        "band/IBI.csv",
        "empty.txt",
        "ibi/p4.txt",
        "resp/p3.csv",
        "rr/p1.txt",
        "rr/p2.txt",
        "rr-p5.txt",
        "wrist.zip/IBI.csv",
    ]
    assert max(len(job.items) for job in jobs_of(items_of(sources_at(folder)), Reader())) == 2


def test_part_counts_alike_in_a_folder_and_its_zip(run, tmp_path):
    files = {name: data for name, data in STUDY.items() if name.startswith(("rr/", "resp/p1"))}
    for path in folder_and_zip(tmp_path, files):
        assert "holds 2 recordings" in run("convert", path, "-o", tmp_path / "s", status=2).err
        assert "from 1 to 2" in run("inspect", path, "--part", 3, status=2).err
        for part in (1, 2):
            run("convert", path, "--part", part, "-o", tmp_path / "s")
            recording = read(tmp_path / "s")
            assert (len(recording), bool(recording.breathing)) == (40 + part, part == 1)


@pytest.mark.parametrize("command", ["inspect --json", "analyze", "convert -o out.txt"])
def test_every_command_says_which_part_it_took(command, run, tmp_path, monkeypatch):
    files = {name: data for name, data in STUDY.items() if name.startswith("rr/")}
    _, archive = folder_and_zip(tmp_path, files)
    monkeypatch.chdir(tmp_path)
    for part in (2, "p2"):
        said = run(*command.split(), archive, "--part", part).err
        assert said.startswith("heartdrum: Chose part 2 of 2: rr/p2")


def test_files_named_one_by_one_stay_apart(objects, tmp_path):
    on_disk(tmp_path, {"p1.txt": beats(), "p1_resp.csv": belt()})
    heart, breathing = objects("inspect", tmp_path / "p1.txt", tmp_path / "p1_resp.csv", status=2)
    assert heart["signals"] == {} and "breathing signal" in breathing["error"]


def test_breathing_given_by_its_flag_is_aligned_by_start_time(run, tmp_path):
    pulse, breathing = real("misreads/bids_start_times/*.gz")
    run("convert", pulse, "--breathing", breathing, "-o", tmp_path / "s")
    assert read(tmp_path / "s").breathing.start_s == pytest.approx(7, abs=0.02)
