"""Datasets of sound: their time in seconds, and the residual to listen to."""

import json
import os
import subprocess
import wave
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import wavfile
from signals import algorithm, dataset, write

ROOM = """
[dataset]
file = { far = 'far.wav', mic = 'mic.wav' }
inputs = ['far']
target = 'mic'
embedding = 64
"""
FIELD = algorithm("fdaf") + algorithm("mean")


def record(name, signal, rate):
    with wave.open(name, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(np.round(32768 * signal).astype("<i2").tobytes())
    return np.round(32768 * signal) / 32768


def record_room(samples, rate=8000):
    far = record("far.wav", 0.1 * np.random.default_rng(1).normal(size=samples), rate)
    return record("mic.wav", 0.5 * np.r_[np.zeros(20), far[:-20]], rate)


def test_the_residual_is_the_winners_and_in_step_with_the_recording(user):
    mic = record_room(16000)
    user.run(ROOM, FIELD, options=["--save-residual", "sub/left.wav"])
    assert "the target less what fdaf predicted" in user.said
    rate, left = wavfile.read("sub/left.wav")
    assert (rate, left.dtype) == (8000, np.int16)
    left = left / 32768
    assert_allclose(left, mic - np.r_[np.zeros(63), user.column("prediction", "fdaf")], atol=2**-16)
    assert np.std(left[8000:]) < 1e-3 * np.std(mic)


def test_other_data_need_a_rate_and_are_brought_to_full_scale(user):
    x = 50 * np.random.default_rng(1).normal(size=500)
    write(x=x, a=2 * x, b=np.where(np.arange(500) == 7, np.nan, -x))
    suite = dataset("inputs = ['x'], target = ['a', 'b']")
    user.run(suite, algorithm("nlms"), options=["--save-residual", "left.wav"], status=2)
    assert "sample_rate = 16000" in user.said

    user.run(
        suite,
        "report.sample_rate = 1000\n",
        algorithm("nlms"),
        options=["--save-residual", "left.wav"],
    )
    rate, left = wavfile.read("left.wav")
    assert (rate, left.shape) == (1000, (500, 2))
    full_scale = np.abs(2 * x).max()
    expected = np.array([[2 * x[0], -x[0]], [2 * x[7], 0]]) / full_scale
    assert_allclose(left[[0, 7]] / 2**31, expected, atol=2**-24)


@pytest.mark.parametrize(
    "name, more, words",
    [
        ("mic.wav", "", "the suite reads that file"),
        ("left.mp3", "", "must end in .wav"),
        ("left.wav", "[protocol]\nkind = '5x2'\n", "its rows are shuffled"),
    ],
)
def test_a_residual_that_cannot_be_written_is_refused_before_the_run(user, name, more, words):
    record_room(1000)
    before = Path("mic.wav").read_bytes()
    user.run(ROOM, more, algorithm("nlms"), options=["--save-residual", name], status=2)
    assert words in user.said
    assert not Path("out/results.json").exists()
    assert Path("mic.wav").read_bytes() == before


def test_the_charts_of_a_sound_are_in_the_seconds_of_its_file(user):
    record_room(16000)
    user.run(ROOM, "rows = [4000, 15999]\n[report]\nerle = true\npredictions = true\n", FIELD)
    results = json.loads(Path("out/results.json").read_text())
    assert results["datasets"][0]["sound"] == {"sample_rate": 8000, "first_row": 4063}
    user.kafbench("report", "out", "--format", "latex")
    charts = [path.read_text() for path in Path("out/latex").rglob("*.tex")]
    timed = [text for text in charts if "Time (s)" in text]
    assert len(timed) >= 4
    assert sum("xmin=0.507875, xmax=2," in text for text in timed) >= 3
    assert not any("xlabel={Sample}" in text or "xlabel={Row}" in text for text in charts)


def test_a_long_recording_takes_memory_for_its_signal_and_not_for_its_lags(user):
    samples = 2_000_000
    record_room(samples, 16000)
    keys = "standardize = true\n[tuning]\ndraws = 2\nmeasure = 'huber'\n"
    tuned = algorithm("fdaf", more="tune = true")
    Path("long.toml").write_text(ROOM.replace("64", "1024") + keys + tuned + algorithm("nlms"))
    program = Path(os.environ["KAFBENCH_BUILD"]) / "bin/kafbench"
    command = ["time", "-f", "%M", program, "run", "long.toml", "--save-residual", "left.wav"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    # The lags would take 8,192 bytes a sample.
    assert 1024 * int(done.stderr.split()[-1]) < 150 * samples
