"""report --format svg, png and pdf."""

import struct
from pathlib import Path
from xml.etree import ElementTree

from outputs import printed
from parts import STEPS, WHITE, plugin, reference

LABEL = '<b>&amp;"${x}</script>'


def test_each_figure_of_the_latex_is_a_file_in_each_format(user):
    grid = plugin("nlms", "sweep = { step = [0.1, 0.5], bias = [true, false] }")
    user.run(WHITE, STEPS, grid, plugin("rls", f"label = '{LABEL}'"), reference("formula = '0.01'"))
    user.kafbench("report", "out", "--format", "latex")
    names = {file.stem for file in Path("out/latex").glob("*.dat")}
    assert {"dataset-1-errors", "dataset-1-heat-map"} < names
    for form in ("svg", "png", "pdf"):
        user.kafbench("report", "out", "--format", form, "--prefix", "a")
        assert {file.stem for file in Path("out/figures").glob(f"*.{form}")} == {
            f"a-{name}" for name in names
        }

    figure = "out/figures/a-dataset-1-errors"
    drawing = ElementTree.parse(f"{figure}.svg").getroot()
    assert {LABEL, "Theory", "LMS (step = 0.04)"} < set(drawing.itertext())
    size = struct.unpack(">II", Path(f"{figure}.png").read_bytes()[16:24])
    assert size == (3 * int(drawing.get("width")), 3 * int(drawing.get("height")))
    words = printed("pdftotext", f"{figure}.pdf", "-")
    assert words.count("\f") == 1
    assert LABEL in words
    assert "Type 3" not in printed("pdffonts", f"{figure}.pdf")


def test_without_a_working_browser_it_says_what_to_install(user, monkeypatch):
    user.run(WHITE, plugin("nlms"))
    monkeypatch.setenv("CHROMIUM", "/bin/false")
    assert "could not draw" in user.kafbench("report", "out", "--format", "svg", status=3)
    monkeypatch.delenv("CHROMIUM")
    monkeypatch.setenv("PATH", "")
    assert "apt install chromium" in user.kafbench("report", "out", "--format", "svg", status=2)
    assert not list(Path("out").glob("figures/*"))
