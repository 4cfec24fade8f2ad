"""The check of the install, on an index of our own, and the bound on Streamlit."""

import re
import tarfile
import tomllib
from importlib.metadata import version
from zipfile import ZipFile

import pytest
from uv import find_uv_bin

from tests.support import ROOT
from tools import check_install

INTEL_MAC, APPLE_MAC = "x86_64-apple-darwin", "aarch64-apple-darwin"
INTERNALS = re.compile(r"data-test|from streamlit\.|import streamlit\.|run_every")


@pytest.fixture
def verdict(tmp_path, monkeypatch):
    """`drum` 1 has a wheel for all systems. `drum` 2 has source, and a wheel for Apple silicon."""
    folder = tmp_path / "index" / "drum"
    folder.mkdir(parents=True)
    for number, tag in (("1", "py3-none-any"), ("2", "py3-none-macosx_11_0_arm64")):
        with ZipFile(folder / f"drum-{number}-{tag}.whl", "w") as wheel:
            metadata = f"Metadata-Version: 2.2\nName: drum\nVersion: {number}\n"
            wheel.writestr(f"drum-{number}.dist-info/METADATA", metadata)
    tarfile.open(folder / "drum-2.tar.gz", "w:gz").close()
    links = "".join(f'<a href="{file.name}">{file.name}</a>' for file in folder.iterdir())
    (folder / "index.html").write_text(links)
    monkeypatch.setenv("UV_DEFAULT_INDEX", folder.parent.as_uri())
    monkeypatch.setenv("UV_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("UV_OFFLINE", "1")
    monkeypatch.setattr(check_install, "PROJECT", tmp_path / "pyproject.toml")

    def of(platform, *needs):
        project = f'[project]\nname = "band"\nversion = "1"\ndependencies = {list(needs)}\n'
        check_install.PROJECT.write_text(project)
        return check_install.verdict(find_uv_bin(), "3.11", platform)

    return of


def test_an_older_wheel_counts_only_if_a_bound_leads_pip_to_it(verdict):
    assert verdict(APPLE_MAC, "drum") == "yes"
    assert verdict(INTEL_MAC, "drum") == "compiles drum==2"
    assert verdict(INTEL_MAC, "drum", 'drum<2; platform_machine == "x86_64"') == "yes"


def test_without_any_wheel_the_answer_is_no_and_names_the_package(verdict, capsys):
    assert verdict(INTEL_MAC, "drum>=2") == "no"
    assert "drum" in capsys.readouterr().err


def test_streamlit_is_held_to_the_minor_version_under_test():
    major, minor = map(int, version("streamlit").split(".")[:2])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert f"streamlit>={major}.{minor},<{major}.{minor + 1}" in project["dependencies"]


def test_each_file_that_plainly_uses_streamlits_internals_is_listed():
    architecture = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    listed = architecture.split("## Streamlit's internals\n")[1].split("\n## ")[0]
    using = [
        path
        for folder in ("heartdrum", "pages")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".js", ".css") and INTERNALS.search(path.read_text("utf-8"))
    ]
    assert using
    assert not [path for path in using if f"{path.parent.name}/{path.name}`" not in listed]
