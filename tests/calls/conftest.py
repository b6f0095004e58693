import shutil
from pathlib import Path

import pytest
from user import User


@pytest.fixture
def user(tmp_path, monkeypatch):
    """Has the files of release/."""
    shutil.copytree(Path(__file__).parent / "release", tmp_path, dirs_exist_ok=True)
    return User(tmp_path, monkeypatch)
