"""The package as users get it, outside the checkout."""

import json
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, serving, wait_for_sound
from tests.browser.actions import button, lock_the_heart
from tests.support import ROOT, intervals, program

UV = (sys.executable, "-m", "uv")


def run(*command, cwd):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


def wheel(folder):
    run(*UV, "build", "--wheel", "--out-dir", folder, cwd=ROOT)
    (built,) = folder.glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        names = archive.namelist()
    tops = {name.partition("/")[0].partition("-")[0] for name in names}
    assert tops == {"heartdrum", "rhythm", "sonify"}
    assert not [name for name in names if "node_modules" in name or name.endswith(".test.js")]
    strokes = {path.relative_to(ROOT).as_posix() for path in (ROOT / "sonify/recorded").iterdir()}
    assert {"sonify/recorded/LICENSE", "sonify/recorded/conga.flac"} <= strokes <= set(names)
    return built


def git_url(folder):
    """A repository of the files as they are now, committed or not."""
    git = (program("git"), "-c", "user.name=Test", "-c", "user.email=test@example.org")
    left_out = shutil.ignore_patterns(".git", ".venv", ".*_cache", "node_modules", "tests")
    shutil.copytree(ROOT, folder, ignore=left_out)
    for words in (["init"], ["add", "."], ["commit", "-m", "All"]):
        run(*git, *words, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installed_elsewhere_it_starts_with_its_samples_and_analyses_and_renders(
    visit, tmp_path, source
):
    run(*UV, "venv", "--python", sys.executable, "venv", cwd=tmp_path)
    run(
        *UV,
        "pip",
        "install",
        "--python",
        "venv",
        "--no-deps",
        source(tmp_path / "source"),
        cwd=tmp_path,
    )
    # The libraries are borrowed. A path entry does not run the checkout's own editable link.
    (packages,) = (tmp_path / "venv").glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    heartdrum = str(tmp_path / "venv/bin/heartdrum")
    assert str(packages) in run(
        tmp_path / "venv/bin/python", "-c", "import heartdrum; print(heartdrum)", cwd=tmp_path
    )

    (tmp_path / "rr.txt").write_text("\n".join(map(str, intervals())))
    found = json.loads(run(heartdrum, "analyze", "rr.txt", "--json", cwd=tmp_path))
    assert found["mean_prq"] == pytest.approx(4.3, rel=0.01)
    run(heartdrum, "render", "rr.txt", "-o", "out.svg", cwd=tmp_path)
    assert 'id="b119"' in (tmp_path / "out.svg").read_text("utf-8")
    with serving(tmp_path / "log", (heartdrum, "--no-browser", "--port"), tmp_path) as installed:
        page = visit(installed.url)
        expect(page.locator(".hd-current")).to_contain_text("A real heart")
        expect(page.locator(".stApp")).to_have_css("background-color", "rgb(253, 251, 247)")
        button(page, "Play").click()
        wait_for_sound(page)
        go_to(page, "Lessons")
        expect(page.get_by_text("Look and listen", exact=True)).to_be_visible()
        page.close()
        page = visit(f"{installed.url}/lessons?lesson=4")
        lock_the_heart(page)
        page.close()
