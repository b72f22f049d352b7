import pytest


@pytest.fixture
def add_preset(tmp_path, monkeypatch):
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path))
    (tmp_path / "voices").mkdir()

    def add(name, settings, encoding="utf-8"):
        (tmp_path / "voices" / f"{name}.toml").write_bytes(settings.encode(encoding))

    return add
