import pytest
from stand_in_cli import StandIn

from dtwcheck.cli import settings
from dtwcheck.cli.main import main


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, which holds a.wav."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    (tmp_path / "a.wav").write_bytes(b"audio")
    return tmp_path


@pytest.fixture
def run(folder, monkeypatch, capsys):
    """Runs a command with the stand-in checker: exit status, stdout, stderr."""
    monkeypatch.setattr(settings, "new_checker", StandIn)

    def run(*arguments):
        try:
            status = main(arguments)
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return run
