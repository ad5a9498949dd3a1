import gc

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from exactloc.cli.main import main
from exactloc.cli.runtime.process import BUG

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The imported libraries and the test cases last to the end, so spare the collector them."""
    gc.freeze()


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in an empty folder, and fail on any exception that escapes it."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code != BUG, result.stderr
        return result

    return invoke
