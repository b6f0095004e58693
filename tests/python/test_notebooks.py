"""Code that exists only in a notebook, run by a real kernel."""

import re
import textwrap
from pathlib import Path

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient


def execute(notebook):
    kernel = AsyncKernelManager(transport="ipc")
    NotebookClient(notebook, kernel, timeout=600).execute(cleanup_kc=True)
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def printed_by(*cells):
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell(textwrap.dedent(cell)) for cell in (START, *cells)]
    return "".join(out.text for out in execute(notebook) if out.get("name") == "stdout")


START = """
    import kafbench, numpy as np, pandas as pd
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(300, 2)), columns=["a", "b"])
    frame["y"] = np.sin(5 * frame.a * frame.b)
    suite = {"dataset": {"file": frame, "target": "y"}, "algorithm": {"plugin": "rls"}}

    FREQUENCY = 5
    def wave(u):
        return np.sin(FREQUENCY * u[0] * u[1])

    class Oracle:
        def __init__(self, gain=1.0):
            self.gain = gain
        def predict(self, u):
            return self.gain * wave(u)
        def learn(self, u, d):
            pass
"""


def test_the_example_runs_and_shows_its_report(source):
    outputs = execute(nbformat.read(source / "python/example.ipynb", 4))
    assert any("<iframe" in out.get("data", {}).get("text/html", "") for out in outputs)
    assert not any("Warning" in out.get("text", "") for out in outputs)


def test_a_class_enters_with_what_it_refers_to_and_its_model_outlives_the_kernel(python):
    printed = printed_by(
        """
        result = kafbench.run(suite, entrants=Oracle)
        print(result.summary.label[1], result.summary.rmse[1] < 1e-12)
        result.model.save("oracle.model")
        """,
        """
        FREQUENCY = 4
        summary = kafbench.run(suite, entrants=[Oracle, Oracle]).summary
        print(summary.label[2], summary.rmse[1] > 0.1)
        """,
    )
    assert printed == "Oracle True\nOracle (2) True\n"
    code = "import kafbench; print(kafbench.Filter.load('oracle.model').predict([1, 0.2])[0])"
    assert float(python(code)) == pytest.approx(0.8414709848078965)


def test_classes_functions_and_estimators_enter_and_can_be_tuned():
    printed = printed_by("""
        from kafbench.river import Regressor
        from river import linear_model, preprocessing
        from sklearn.linear_model import SGDRegressor
        entrants = {
            "Half": lambda: Oracle(0.5),
            "Scaled": preprocessing.StandardScaler() | linear_model.LinearRegression(),
            "Sgd": SGDRegressor,
            "Our own": Regressor("qklms"),
        }
        suite["protocol"] = {"skip": 100}
        suite["algorithm"] = {"python": Oracle, "tune": {"gain": {"min": 0.1, "max": 0.2}}}
        summary = kafbench.run(suite, entrants=entrants).summary
        ratios = summary.rmse / np.sqrt(np.mean(frame.y[100:] ** 2))
        print(*summary.label, *set(summary.status), 0.8 <= ratios[0] < 0.83, round(ratios[1], 4))
    """)
    assert printed == "Oracle Half Scaled Sgd Our own ok True 0.5\n"


def test_a_fault_is_reported_with_its_line():
    printed = printed_by(
        """
        class Faulty(Oracle):
            def learn(self, u, d):
                self.gain /= 0
        """,
        """
        try:
            print(kafbench.run(suite, entrants=Faulty).summary.problem[1])
        except ValueError as error:
            print(error)
        """,
    )
    assert re.search(r"<cell>:\d, in learn: ZeroDivisionError", printed)


def test_what_a_class_remembers_does_not_pass_from_trial_to_trial():
    printed = printed_by("""
        class Hoarder:
            seen = {}
            def predict(self, u):
                return self.seen.get(tuple(u), 0.0)
            def learn(self, u, d):
                self.seen[tuple(u)] = d
        suite["protocol"] = {"runs": 4}
        print(kafbench.run(suite, entrants=Hoarder, jobs=1).summary.rmse[1] / frame.y.std())
    """)
    assert float(printed) == pytest.approx(1, 0.05)


def test_settings_in_a_module_of_your_own_are_taken_as_they_are_now():
    Path("mine.py").write_text(
        "LEVEL = 1.0\n"
        "class Flat:\n"
        "    gain = 1.0\n"
        "    def predict(self, u): return self.gain * LEVEL\n"
        "    def learn(self, u, d): pass\n"
    )
    printed = printed_by("""
        import mine
        for mine.LEVEL, mine.Flat.gain in (1.0, 1.0), (2.0, 1.0), (2.0, 3.0):
            print(kafbench.run(suite, entrants=mine.Flat).predictions.prediction.iloc[-1])
    """)
    assert printed.split() == ["1.0", "2.0", "6.0"]
