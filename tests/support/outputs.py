"""Reads a report's charts, and what TeX makes of its floats."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np


def printed(*command):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, (done.stdout + done.stderr)[-2000:]
    return done.stdout


def charts(kind, page="out/report.html"):
    text = Path(page).read_text()
    data = json.loads(re.search(r'id="chart-data">(.*?)</script>', text, re.S)[1])
    places = re.findall(rf'data-chart="{kind}"[^>]* data-index="(\d+)"', text)
    return [data["charts"][int(place)] for place in places]


def traces(chart, style):
    """The x and the y of each, by its label. A gap is NaN."""
    return {
        trace["label"]: np.array([point[:2] for point in trace["points"]], float).T
        for trace in chart["traces"]
        if trace["style"] == style
    }


def tables(page="out/report.html", kind="ranking"):
    """Each is a list of rows of texts, with its headings first."""
    return [
        [
            [re.sub("<.*?>", "", cell) for cell in re.findall("<t[hd] .*?</t[hd]>", row, re.S)]
            for row in re.findall("<tr.*?</tr>", table, re.S)
        ]
        for table in re.findall(f'<table class="{kind}">.*?</table>', Path(page).read_text(), re.S)
    ]


def check_typeset(name):
    log = Path(f"{name}.log").read_text(errors="replace")
    for fault in ["Overfull", "undefined", "multiply", "incomplete", "Missing character"]:
        assert fault not in log, log[max(log.find(fault) - 200, 0) :][:600]
    assert "Type 3" not in printed("pdffonts", f"{name}.pdf")


def typeset(body, packages=r"\usepackage{out/latex/kafbench}"):
    """Makes paper.pdf in IEEEtran, in which no float may shrink. Returns its words."""
    Path("paper.tex").write_text(
        rf"\documentclass[journal]{{IEEEtran}}{packages}\begin{{document}}"
        rf"\def\resizebox{{\errmessage{{a float was shrunk}}}}{body}\end{{document}}"
    )
    for _ in range(2 if r"\ref" in body else 1):
        printed("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper")
    check_typeset("paper")
    return " ".join(printed("pdftotext", "-raw", "paper.pdf", "-").split())


def looks_on_page(number, figure):
    """The colour and the dash of each curve on a page of paper.pdf, which has that one figure."""
    page = str(number)
    drawing = printed("pdftocairo", "-svg", "-f", page, "-l", page, "paper.pdf", "-")
    looks = [
        (
            tuple(round(2.55 * float(part)) for part in re.findall(r"[\d.]+", stroke[1])),
            "".join(re.findall(r'dasharray(?:="|:)([^";]*)', path)),
        )
        for path in re.findall("<path .*?>", drawing)
        if (stroke := re.search(r'stroke(?:="|:)rgb([^";]*)', path)) and path.count(" L ") > 20
    ]
    labels = re.findall(r"kafbench (?:line|reference), .*% (.*)", Path(figure).read_text())
    return dict(zip(labels, looks, strict=True))
