import json

import pytest

from exactloc import problem_from_data


@pytest.fixture
def saved(tmp_path):
    """Save text, bytes or a JSON value under a name that says nothing of its format."""

    def save(content):
        path = tmp_path / f"file{len(list(tmp_path.iterdir()))}"
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    return save


@pytest.fixture
def read(saved):
    """The problem in some content, weighted by its column `pop` unless the options say not."""

    def problem(content, **options):
        return problem_from_data(saved(content), "weber", **({"population": "pop"} | options))

    return problem
