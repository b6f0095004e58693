"""Installs the working tree as users would, in new virtual environments outside it."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[2]
# What every Linux has, and a manylinux wheel may therefore leave out.
SYSTEM = re.compile(r"lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+|z)\.so\.\d+|ld-linux.*")


def succeed(*command, cwd, **variables):
    clean = {k: v for k, v in os.environ.items() if not k.startswith(("KAFBENCH", "PYTHON"))}
    variables = {**clean, "KAFBENCH_CACHE": str(cwd / "cache"), **variables}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("wheel")


@pytest.fixture(scope="module")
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


def caches(folder):
    # pip keeps what it builds from a commit, so the two ways share one compilation. With the main
    # build's compiler, warnings and place among the sources, ccache has most of that already.
    return {
        "PIP_CACHE_DIR": str(folder / "pip"),
        "SKBUILD_BUILD_DIR": "build",
        "CMAKE_ARGS": os.environ.get("KAFBENCH_CMAKE_ARGS", ""),
    }


def install(folder, name, requirement):
    succeed(sys.executable, "-m", "venv", name, cwd=folder)
    succeed(f"{name}/bin/pip", "install", requirement, cwd=folder, **caches(folder))
    return folder / name / "bin"


@pytest.fixture(scope="module")
def from_git(folder, url):
    return install(folder, "from-git", url)


@pytest.fixture(scope="module")
def wheel(folder, url):
    succeed(SOURCE / "scripts/wheel", "packages", url, cwd=folder, **caches(folder))
    (file,) = (folder / "packages").glob("kafbench-*-manylinux*.whl")
    return file


@pytest.fixture(scope="module")
def from_wheel(folder, wheel):
    return install(folder, "from wheel", wheel)


@pytest.fixture(params=["from_git", "from_wheel"])
def commands(request):
    """The only folder on the path: there is no compiler, Node.js or apt."""
    return request.getfixturevalue(request.param)


def test_the_command_and_the_module_run_the_quickstart(commands, tmp_path):
    def run(*words):
        return succeed(*words, cwd=tmp_path, PATH=str(commands))

    suites = run("python", "-c", "import kafbench; print(kafbench.SUITES)").strip()
    shutil.copy(SOURCE / "tests/interpreted/algorithms/lms.py", tmp_path)
    assert "Lms" in run("kafbench", "run", f"{suites}/quickstart.toml", "--with", "lms.py:Lms")
    code = (
        "import kafbench as k; print(k.Filter('lms', step=0.5, bias=False).process([1, 1], [8, 8]))"
    )
    assert run("python", "-c", code) == "[0. 4.]\n"
    assert (Path(suites).parents[2] / "py.typed").exists()


def test_compare_takes_the_power_plant_to_a_report(commands, tmp_path):
    plant = Path(os.environ.get("KAFBENCH_DATA", "nowhere"), "ccpp/Folds5x2_pp.xlsx").absolute()
    if not plant.exists():
        give_up = pytest.fail if "KAFBENCH_NO_SKIPS" in os.environ else pytest.skip
        give_up("the power plant is missing; set KAFBENCH_DATA")
    code = (
        "import kafbench, sys; result = kafbench.compare(sys.argv[1], 'PE', out='out');"
        "print(result.summary.rmse.min())"
    )
    rmse = float(succeed("python", "-c", code, plant, cwd=tmp_path, PATH=str(commands)))
    # A least-squares plane has 4.56 MW (Tüfekci, 2014).
    assert 3 < rmse < 4.4
    assert "has the lowest RMSE" in (tmp_path / "out/report.html").read_text()


def test_the_wheel_takes_no_library_of_ours_from_the_system(from_wheel, tmp_path):
    (package,) = from_wheel.parent.glob("lib/python*/site-packages/kafbench")
    binaries = [package / "bin/kafbench", *package.rglob("*.so")]
    assert len(binaries) > 40
    found = set(
        re.findall(r"(\S+) => (.*?)(?: \(0x|$)", succeed("ldd", *binaries, cwd=tmp_path), re.M)
    )
    outside = {name for name, path in found if not path.startswith(str(from_wheel.parent))}
    assert "libc.so.6" in outside
    assert [name for name in outside if not SYSTEM.fullmatch(Path(name).name)] == []


def test_the_wheel_has_the_licences_of_what_it_bundles(wheel):
    with zipfile.ZipFile(wheel) as archive:
        licences = "kafbench/share/doc/kafbench/third-party-licences/"
        notices = archive.read(licences + "libraries.txt").decode()
        assert b"Wenzel Jakob" in archive.read(licences + "nanobind.txt")
        assert licences + "common-licenses/LGPL-2.1" in archive.namelist()
    for package in ("libhwy1", "libmatio", "libsndfile1", "libcurl4", "libzip"):
        assert f"==== {package}" in notices


def test_a_build_without_the_libraries_names_them_all(tmp_path):
    hidden = (f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY")
    command = ["cmake", "-S", SOURCE, "-B", tmp_path, "-DSKBUILD=2", *hidden]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    for words in ("apt-get install libboost-dev", "libmatio-dev", "scripts/setup"):
        assert words in done.stderr
