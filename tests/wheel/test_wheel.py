import os
import shutil
import subprocess
from pathlib import Path

import pytest
from installing import SOURCE, succeed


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


def test_a_build_without_the_libraries_names_them_all(tmp_path):
    hidden = (f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY")
    command = ["cmake", "-S", SOURCE, "-B", tmp_path, "-DSKBUILD=2", *hidden]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    for words in ("apt-get install libboost-dev", "libmatio-dev", "scripts/setup"):
        assert words in done.stderr
