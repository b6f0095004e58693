import pytest
from service import Engineer


@pytest.fixture
def user(tmp_path, monkeypatch):
    return Engineer(tmp_path, monkeypatch)
