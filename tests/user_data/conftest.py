import json

import pytest


@pytest.fixture
def saved(tmp_path):
    """Save text, bytes or a JSON value under a name that says nothing of its format."""

    def save(content):
        path = tmp_path / f"file{len(list(tmp_path.iterdir()))}"
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    return save
