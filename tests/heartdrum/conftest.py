import json

import pytest

from heartdrum.cli import main
from heartdrum.report.sections import Picture


@pytest.fixture
def run(capsys):
    def command(*words, status=0):
        assert main(list(map(str, words))) == status
        return capsys.readouterr()

    return command


@pytest.fixture
def objects(run):
    return lambda *words, status=0: [
        json.loads(line) for line in run(*words, "--json", status=status).out.splitlines()
    ]


@pytest.fixture
def no_figures(monkeypatch):
    """Figures and music take most of a report's time; the captions stay."""
    monkeypatch.setattr("heartdrum.report.sections.picture", lambda f: Picture("", f.caption))
    monkeypatch.setattr("heartdrum.report.sections.music", lambda *_: None)
