"""libkafbench, as a program in C finds it and calls it."""

import ctypes
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from service import BUILD, plant, suite

OK, BROKEN, BAD_INPUT, NOT_SAVED = range(4)
SENSOR = suite("time = 'time', inputs = ['u', 'u[n-1]', 'y[n-3]'], delay = 3")


class Cell(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("number", ctypes.c_double), ("text", ctypes.c_char_p))


class Answer(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_double) for name in ("prediction", "imaginary", "lower", "upper")),
        *((name, ctypes.c_int) for name in ("is_alarm", "has_stand_ins")),
        ("lead", ctypes.c_size_t),
    )


LIBRARY = ctypes.CDLL(BUILD / "lib/libkafbench.so")
LIBRARY.kafbench_model_open.restype = ctypes.c_void_p
for function in ("error", "column", "target", "task", "remark"):
    getattr(LIBRARY, f"kafbench_model_{function}").restype = ctypes.c_char_p


def error():
    return LIBRARY.kafbench_model_error().decode()


class Model:
    def __init__(self, path="m"):
        self.handle = ctypes.c_void_p(LIBRARY.kafbench_model_open(path.encode(), None))
        self.answer = Answer()

    def call(self, name, *arguments):
        return getattr(LIBRARY, f"kafbench_model_{name}")(self.handle, *arguments)

    def take(self, *cells, room=1):
        row = [
            Cell(name.encode(), 0, value.encode())
            if isinstance(value, str)
            else Cell(name.encode(), value)
            for name, value in cells
        ]
        counts = map(ctypes.c_size_t, (len(row), room))
        return self.call(
            "take", (Cell * len(row))(*row), next(counts), ctypes.byref(self.answer), *counts
        )


def output_of(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installed tree that has been moved."""
    folder = tmp_path_factory.mktemp("installed")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.mark.parametrize("finder", ["pkg-config", "cmake"])
def test_the_example_in_c_gives_the_answers_of_a_stream(user, prefix, finder):
    shutil.copy(prefix / "share/doc/kafbench/serve.c", ".")
    if finder == "cmake":
        Path("CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.25)\nproject(serve C)\n"
            "find_package(kafbench REQUIRED COMPONENTS library)\nadd_executable(serve serve.c)\n"
            "target_link_libraries(serve kafbench::kafbench)\n"
        )
        output_of("cmake", ".", f"-DCMAKE_PREFIX_PATH={prefix}")
        output_of("cmake", "--build", ".")
    else:
        path = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
        flags = output_of("pkg-config", "--cflags", "--libs", "kafbench", env=path).split()
        strict = ("-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror")
        output_of("cc", *strict, "serve.c", *flags, f"-Wl,-rpath,{prefix}/lib", "-o", "serve")
    frame = plant(330)
    user.train(frame[:300], SENSOR)
    streamed = user.stream(frame[300:]).prediction
    rows = [f"y={row.y},time={row.time},u={row.u}" for row in frame[300:].itertuples()]
    printed = output_of("./serve", "m", *rows[:15]) + output_of("./serve", "m", *rows[15:])
    assert [float(line.split()[0]) for line in printed.splitlines()] == list(streamed)


def test_it_needs_no_reader_and_exports_only_its_calls():
    path = BUILD / "lib/libkafbench.so"
    needed = output_of("ldd", path)
    assert "libc.so" in needed
    for reader in ("curl", "hdf5", "matio", "muparser", "pugixml", "sndfile", "libzip", "libz."):
        assert reader not in needed
    symbols = output_of("nm", "-D", "--defined-only", path).split()[2::3]
    assert symbols and all(name.startswith("kafbench_model_") for name in symbols)


def test_numbers_give_the_same_answers_and_intervals(user):
    frame = plant(330)
    user.train(frame[:300], SENSOR)
    new = frame[300:].assign(y=frame.y[:320])
    streamed = user.stream(new, columns="prediction,lower,upper,stand_in")
    model = Model()
    assert [model.call("column", ctypes.c_size_t(i)) for i in range(4)] == [
        b"time",
        b"u",
        b"y",
        None,
    ]
    assert b"known 3 rows after" in model.call("task")
    for row, wanted in zip(new.itertuples(), streamed.itertuples(index=False), strict=True):
        assert model.take(("time", row.time.timestamp()), ("u", row.u), ("y", row.y)) == OK
        answer = model.answer
        assert (answer.prediction, answer.lower, answer.upper, answer.has_stand_ins) == wanted
    assert model.take(("time", "2020-01-01"), ("u", 0)) == OK and np.isnan(answer.prediction)
    assert b"not a step later" in model.call("remark") and model.call("remark") is None
    model.call("close")


def test_a_bad_call_says_why_and_takes_no_row(user):
    frame = plant(301)
    user.train(frame[:300], SENSOR)
    time, u = ("time", str(frame.time[300])), ("u", frame.u[300])
    model = Model()
    for cells, cause in (
        ((time, ("U", 1)), 'no column "U"'),
        ((time,), 'no "u"'),
        ((time, u, u), "twice"),
        ((time, ("u", np.inf)), "not a finite number"),
        ((time, ("u", "wet")), "wet"),
        ((("time", 1e300), u), "not a time"),
    ):
        assert model.take(*cells) == BAD_INPUT and cause in error()
        assert np.isnan(model.answer.prediction)
    assert model.take(time, u, room=0) == BAD_INPUT
    assert model.call("save", b"no/folder/m") == NOT_SAVED
    assert model.call("save", b"data.csv") == NOT_SAVED and "not a kafbench model" in error()
    assert model.call("save", None) == BAD_INPUT
    assert model.take(time, u) == OK
    assert model.answer.prediction == user.stream(frame[300:]).prediction[0]


def test_what_is_no_model_is_an_error_in_every_call(user):
    user.train(plant(300), SENSOR)
    Path("cut").write_bytes(Path("m").read_bytes()[:-90])
    for path, cause in (
        ("none", "none"),
        ("data.csv", "not a kafbench model"),
        ("cut", "damaged"),
        (".", "."),
    ):
        model = Model(path)
        assert model.handle.value is None and cause in error()
    assert model.take(("u", 1)) == model.call("save", b"m") == model.call("thaw") == BAD_INPUT
    assert model.call("task") is model.call("remark") is None
    model.call("close")


def test_a_model_without_a_pipeline_takes_its_inputs_by_number_until_it_diverges(user):
    user.send("1,0,8\n", "lms", "--set", "step=0.5", "--set", "bias=false", "--save", "m")
    model = Model()
    assert model.take(("x2", 0), ("x1", 2)) == OK and model.answer.prediction == 8
    statuses = [model.take(("x1", 10), ("x2", 0), ("y", 1)) for _ in range(30)]
    assert statuses[0] == OK and statuses[-1] == BROKEN and "diverged" in error()
    assert model.call("save", b"m") == BROKEN
