"""Installs the working tree as users would, in new virtual environments outside it."""

import os
import shutil
import sys

import pytest
from installing import SOURCE, succeed


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("wheel")


@pytest.fixture(scope="session")
def url(folder):
    """A commit of all that would be committed now."""
    listed = succeed("git", "ls-files", "-zco", "--exclude-standard", cwd=SOURCE)
    repository = folder / "repository"
    for name in filter(lambda name: (SOURCE / name).is_file(), listed.split("\0")):
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(SOURCE / name, repository / name)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-nm", "All")):
        succeed("git", *words, cwd=repository)
    return (
        f"git+{repository.as_uri()}@{succeed('git', 'rev-parse', 'HEAD', cwd=repository).strip()}"
    )


def install(folder, name, requirement):
    # With the main build's compiler, warnings and place among the sources, ccache has most of it.
    same_build = {"CMAKE_ARGS": os.environ.get("KAFBENCH_CMAKE_ARGS", ""), **caches(folder)}
    succeed(sys.executable, "-m", "venv", name, cwd=folder)
    succeed(f"{name}/bin/pip", "install", requirement, cwd=folder, **same_build)
    return folder / name / "bin"


def caches(folder):
    return {"PIP_CACHE_DIR": str(folder / "pip"), "SKBUILD_BUILD_DIR": "build"}


@pytest.fixture(scope="session")
def from_git(folder, url):
    return install(folder, "from-git", url)


@pytest.fixture(scope="session")
def wheel(folder, url):
    """Building it is also the check that the project compiles with the newest libraries."""
    settings = {"CMAKE_ARGS": "-DKAFBENCH_WERROR=ON", **caches(folder)}
    succeed(SOURCE / "scripts/wheel", "packages", url, cwd=folder, **settings)
    (file,) = (folder / "packages").glob("kafbench-*-manylinux*.whl")
    return file


@pytest.fixture(scope="session")
def from_wheel(folder, wheel):
    return install(folder, "from wheel", wheel)


@pytest.fixture(params=["from_git", "from_wheel"])
def commands(request):
    """The only folder on the path: there is no compiler, Node.js or apt."""
    return request.getfixturevalue(request.param)
