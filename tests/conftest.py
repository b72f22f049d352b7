import pytest
from hypothesis import settings

pytest_plugins = ["databases", "lanes", "quick_start"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def scratch_home(tmp_path_factory):
    """Keep tests away from the user's own data."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DTWCHECK_HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("DTWCHECK_DATABASE_URL", raising=False)
        yield
