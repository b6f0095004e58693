"""The wheel's own libraries do their work, beside those of the system."""

import ctypes
import ctypes.util
import io
import subprocess
import wave
import zipfile

import numpy as np
import pandas as pd
import pytest
from installing import SOURCE, succeed

# A tone of 16 bits, at full scale.
VALUES = np.round(32767 * np.sin(np.arange(2000) * np.pi / 40)) / 32768


def write_hdf5(path):
    matio = ctypes.CDLL(ctypes.util.find_library("matio"))
    matio.Mat_CreateVer.restype = matio.Mat_VarCreate.restype = ctypes.c_void_p
    version_7_3, class_double, type_double, compressed = 0x0200, 6, 9, 1
    file = ctypes.c_void_p(matio.Mat_CreateVer(bytes(path), None, version_7_3))
    shape = (ctypes.c_size_t * 2)(len(VALUES), 1)
    numbers = ctypes.c_void_p(VALUES.ctypes.data)
    variable = matio.Mat_VarCreate(b"y", class_double, type_double, 2, shape, numbers, 0)
    assert matio.Mat_VarWrite(file, ctypes.c_void_p(variable), compressed) == 0
    matio.Mat_Close(file)


def write_sound(path):
    with wave.open(str(path.with_suffix(".wav")), "wb") as sound:
        sound.setparams((1, 2, 48000, 0, "NONE", ""))
        sound.writeframes((VALUES * 32768).astype("<i2").tobytes())
    convert = SOURCE / "build/wheel/conda/bin/sndfile-convert"
    succeed(convert, path.with_suffix(".wav"), path, cwd=path.parent)


def write_archive(path):
    array = io.BytesIO()
    np.save(array, VALUES)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("y.npy", array.getvalue())


def write_text(path):
    path.write_text("größe €\n" + "\n".join(map(str, VALUES)), encoding=path.stem)


@pytest.mark.parametrize(
    ("name", "write", "error"),
    [
        ("a.mat", write_hdf5, 0),
        ("a.npz", write_archive, 0),
        ("a.flac", write_sound, 0),
        ("a.ogg", write_sound, 0.1),  # these two lose detail
        ("a.opus", write_sound, 0.1),
        ("utf-16.csv", write_text, 0),
        ("cp1252.csv", write_text, 0),
    ],
)
def test_it_reads_each_kind_of_file(from_wheel, tmp_path, name, write, error):
    write(tmp_path / name)
    succeed(from_wheel / "kafbench", "data", "show", name, "--csv", "read.csv", cwd=tmp_path)
    read = pd.read_csv(tmp_path / "read.csv", float_precision="round_trip").iloc[:, -1]
    assert np.sqrt(np.mean((read - VALUES) ** 2)) <= error


@pytest.mark.parametrize(("suite", "columns"), [("core", ""), ("kafbox", "kafbox-")])
def test_it_matches_the_traces(from_wheel, tmp_path, suite, columns):
    traces = SOURCE / "tests/traces"
    words = ("run", traces / f"{suite}.toml", "--out", "out", "--save-predictions")
    succeed(from_wheel / "kafbench", *words, cwd=tmp_path)
    expected = pd.read_csv(traces / f"{columns}expected.csv")
    found = pd.read_csv(tmp_path / "out/predictions.csv").groupby("label").prediction
    assert len(found) >= 18
    for label, predictions in found:
        assert np.abs(predictions.to_numpy() - expected[label]).max() < 1e-8, label


def test_its_cpp_runtime_keeps_apart_from_the_systems(from_wheel, tmp_path):
    code = """
import ctypes, os
ctypes.CDLL("libstdc++.so.6", os.RTLD_GLOBAL)  # as PyTorch loads it
import kafbench
try:
    kafbench.Filter("krls", sigma=-1.5)
except ValueError as error:
    print(error)
"""
    traced = {"LD_DEBUG": "bindings", "LD_DEBUG_OUTPUT": "bound"}
    assert "sigma" in succeed(from_wheel / "python", "-c", code, cwd=tmp_path, **traced)
    lines = [line for file in tmp_path.glob("bound.*") for line in file.read_text().splitlines()]
    pairs = [line.partition("] to ")[::2] for line in lines if "stdc++" in line]
    assert any("/kafbench/" in user and "kafbench-stdc++" in giver for user, giver in pairs)
    assert [pair for pair in pairs if "/kafbench" in pair[0] and "/libstdc++" in pair[1]] == []


def test_a_plugin_is_built_against_it_by_the_systems_own_compiler(from_wheel, tmp_path):
    printed = succeed(from_wheel / "kafbench", "new-plugin", "mine", cwd=tmp_path)
    commands = "\n".join(line for line in printed.splitlines() if line.startswith("  "))
    assert "No check failed." in succeed("sh", "-ec", commands, cwd=tmp_path)
    assert pd.read_csv(tmp_path / "mine/out/summary.csv").nmse_db[0] < -10


@pytest.mark.parametrize("option", ["--scale=1,5", "--seed=1,000", "--dimension=0,1"])
def test_its_options_refuse_a_comma_in_a_number(from_wheel, option):
    words = [from_wheel / "kafbench", "stream", "klms", option]
    done = subprocess.run(words, input="1,2\n", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert option.partition("=")[0] in done.stderr


def test_it_prints_the_licences_of_its_libraries(from_wheel, tmp_path):
    assert "==== libsndfile" in succeed(from_wheel / "kafbench", "licences", cwd=tmp_path)
