"""Floats from reports, in a paper."""

import json
import os
import re
from pathlib import Path

import numpy as np
import pytest
from outputs import check_typeset, looks_on_page, printed, tables, typeset
from parts import WHITE, plugin


def report(user, name, algorithms, *options, generator="channel-switch"):
    dataset = f"[dataset]\ngenerator = '{generator}'\nparams.samples = 300\n"
    Path(f"{name}.toml").write_text(dataset + "".join(algorithms))
    user.kafbench("run", f"{name}.toml")
    user.kafbench("report", f"out/{name}", "--format", "latex", *options)


def one_on_each_page(names):
    """Returns the looks in the learning curves of each report."""
    body = "".join(
        rf"\input{{out/{name}/latex/dataset-1-errors}}See \ref{{fig:{name}-dataset-1-errors}}. "
        r"First \ref{fig:dataset-1-errors}.\clearpage"
        for name in names
    )
    words = typeset(body, rf"\usepackage{{out/{names[0]}/latex/kafbench}}")
    assert re.findall(r"See (\d)\. First 1", words) == [str(i + 1) for i in range(len(names))]
    return [
        looks_on_page(i + 1, f"out/{name}/latex/dataset-1-errors.tex")
        for i, name in enumerate(names)
    ]


def test_two_reports_share_a_paper_and_each_label_has_one_colour(user):
    report(user, "a", map(plugin, ["knlms", "nlms"]))
    report(user, "b", map(plugin, ["nlms", "knlms", "krmc"]), generator="noisy-function")
    first, second = one_on_each_page("ab")
    assert second == {**first, "krmc": second["krmc"]}
    assert len({colour for colour, _ in second.values()}) == 3


def test_a_figure_reads_the_data_beside_it_or_else_those_in_the_named_folder(user):
    for name in "ab":
        report(user, name, [plugin("nlms")])
    Path("out/b/latex/dataset-1-errors.tex").rename("moved.tex")
    typeset(
        r"\renewcommand{\kafbenchpath}{out/b/latex/}"
        r"\input{out/a/latex/dataset-1-errors}\input{moved}",
        r"\usepackage{out/a/latex/kafbench}",
    )
    read = re.findall(
        r"out/(\w)/latex/dataset-1-errors.dat",
        printed("pdflatex", "-recorder", "paper") + Path("paper.fls").read_text(),
    )
    assert list(dict.fromkeys(read)) == ["a", "b"]


def test_a_new_run_says_that_the_floats_beside_it_are_old(user):
    report(user, "a", [plugin("nlms")])
    assert "latex/ is from an earlier run" in user.kafbench("run", "a.toml")


def test_a_merge_marks_a_latex_label_only_if_two_are_alike(user):
    for name, step, label in [("a", 0.1, "$A$"), ("b", 0.2, "$B$"), ("c", 0.3, "$A$")]:
        report(user, name, [plugin("nlms", f"params.step = {step}\nlatex_label = '{label}'")])
    user.kafbench("report", "out/a", "out/b", "out/c", "--format", "latex", "--out", "out")
    words = typeset(r"\input{out/latex/dataset-1-ranking}")
    assert sorted(re.findall(r"\d ([AB](?: \[\d\])?) 0", words)) == ["A", "A [3]", "B"]


def test_labels_keep_their_looks_in_crowded_figures_and_no_two_are_alike(user):
    for name, numbers in [("a", range(5)), ("b", range(3, 9)), ("c", range(12, -1, -1))]:
        report(user, name, [plugin("nlms", f"label = 'F{i}'") for i in numbers])
    *earlier, last = one_on_each_page("abc")
    assert len(set(last.values())) == 13
    for looks in earlier:
        assert looks.items() <= last.items()
        assert len({colour for colour, _ in looks.values()}) == len(looks)


def test_a_chosen_colour_is_kept_and_only_a_latex_label_is_tex(user):
    chosen = "color = '#123abc'\n"
    own = plugin("nlms", chosen + r"label = '$\beta$'" + "\n" + r"latex_label = '$\rho$-KLMS'")
    report(user, "a", [own, plugin("lms", chosen + r"label = '$\alpha$'")])
    (looks,) = one_on_each_page("a")
    assert {colour for colour, _ in looks.values()} == {(0x12, 0x3A, 0xBC)}
    assert len(set(looks.values())) == 2
    words = printed("pdftotext", "paper.pdf", "-")
    assert "ρ-KLMS" in words
    assert r"$\alpha$" in words
    assert "beta" not in words

    user.kafbench("publish", "out/a", "--site", "site")
    (published,) = Path("site/reports").glob("*/results.json")
    user.kafbench("report", published, "--format", "latex", "--out", "theirs")
    assert not any(r"\rho" in file.read_text() for file in Path("theirs/latex").iterdir())


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("color = 'blue'", "six hexadecimal digits"),
        ("color = '#12345g'", "six hexadecimal digits"),
        ("dash = 'dashd'", "dashed"),
        (r"latex_label = '$\rho'", "$ without its partner"),
        (r"latex_label = '\emph{a'", "brace without its partner"),
        (r'latex_label = "$\rho$"', "use single quotes"),
        ("latex_label = 'LMS_a'", "outside mathematics"),
        ("latex_label = '5%'", "bare %"),
        ("[report]\ncolumns = ['rmes']", "rmse"),
        ("sweep = { step = [1], bias = [true], step_decay = [1] }", "two"),
    ],
)
def test_a_wrong_key_stops_the_suite_before_any_trial(user, keys, cause):
    said = user.refusal(WHITE, plugin("lms", keys))
    assert "suite.toml:" in said
    assert cause in said
    assert not Path(".cache").exists()


def test_prefixes_let_reports_share_one_folder_and_one_bibliography(user):
    for name in "ab":
        report(user, name, map(plugin, ["knlms", "nlms"]), "--prefix", name, "--out", "out")
    typeset(
        r"\input{out/latex/a-dataset-1-ranking}\input{out/latex/b-dataset-1-ranking}"
        r"\ref{tab:a-dataset-1-ranking} \ref{tab:b-dataset-1-ranking}\nocite{*}"
        r"\bibliographystyle{IEEEtran}\bibliography{out/latex/a-references,out/latex/b-references}"
    )
    assert "Warning" not in printed("bibtex", "paper")
    entries = Path("out/latex/a-references.bib").read_text()
    assert re.search(r"@article\{kafbench:a-knlms,[^@]*journal = \{IEEE", entries)
    said = user.kafbench("report", "out/a", "--format", "latex", "--prefix", "../a", status=2)
    assert "--prefix" in said


def test_a_default_ranking_fits_one_column_and_costs_are_mathematics(user):
    long = plugin("knlms", "label = 'Kernel normalised least mean squares with coherence'")
    others = map(plugin, ["rls", "krls-t", "l2-analytical", "mean"])
    user.run(WHITE, "[protocol]\nruns = 3\n", long, *others)
    user.kafbench("report", "out", "--format", "latex")
    words = typeset(
        r"\input{out/latex/dataset-1-cost}"
        r"\expandafter\def\csname table*\endcsname{\errmessage{it took both columns}}"
        r"\input{out/latex/dataset-1-ranking}"
    )
    assert "95% interval" in words
    assert re.search(r"\$[^$]*L\^\{2\}[^$]*\$", Path("out/latex/dataset-1-cost.tex").read_text())


def test_a_suite_chooses_the_columns_of_its_ranking(user):
    user.run(WHITE, "[report]\ncolumns = ['time', 'msd_db']\n", plugin("nlms"))
    assert tables()[0][0] == ["#", "Algorithm", "Time", "MSD (dB)"]
    user.kafbench("report", "out", "--format", "latex")
    assert "Algorithm Time MSD (dB) 1 nlms" in typeset(r"\input{out/latex/dataset-1-ranking}")


@pytest.mark.parametrize("choose_on", ["validation", "pilot"])
def test_parameters_are_the_pilots_choice_or_the_median_and_range(user, choose_on):
    tuning = f"[protocol]\nruns = 5\n[tuning]\ndraws = 10\nchoose_on = '{choose_on}'\n"
    user.run(WHITE, tuning, plugin("nlms", "tune = ['step']"))
    steps = [run["parameters"]["step"] for run in user.entry("nlms")["runs"]]
    shown = re.search(r"step = (\S+)(?: \((\S+) to (\S+)\))?", tables(kind="parameters")[0][1][2])
    numbers = [float(text) for text in shown.groups() if text]
    expected = np.quantile(steps, [0.5, 0, 1]) if choose_on == "validation" else list(set(steps))
    np.testing.assert_allclose(numbers, expected, rtol=5e-3, strict=True)


def test_the_example_paper_is_four_clean_pages_and_says_what_is_so(user):
    printed(Path(__file__).parents[2] / "examples/paper/build", os.getcwd())
    check_typeset("paper")
    assert re.search(r"Pages: +4\n", printed("pdfinfo", "paper.pdf"))
    for suite in ("rivals", "design"):
        assert "Claim holds" in Path(f"{suite}.txt").read_text()
        assert "Claim fails" not in Path(f"{suite}.txt").read_text()
    (dataset,) = json.loads(Path("theory/results.json").read_text())["datasets"]
    steady = dataset["reference_lines"][-1]
    for entry, step in zip(dataset["algorithms"], [0.005, 0.015, 0.045], strict=True):
        measured = np.mean([run["mse"] for run in entry["runs"]])
        assert measured == pytest.approx(np.interp(step, steady["x"], steady["y"]), rel=0.2)
