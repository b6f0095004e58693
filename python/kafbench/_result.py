"""A finished run."""

from __future__ import annotations

import hashlib
import html
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._filter import Filter
from ._program import Folders, Scratch, StrPath, call

if TYPE_CHECKING:
    import pandas as pd

TEXT_COLUMNS = (
    *("dataset", "label", "plugin", "status", "problem", "tuned_on"),
    *("test", "verdict", "language", "sweep", "curve", "measure", "own_figures", "peeking"),
    *("second_sweep", "output"),
)


def winner_file(results: Path) -> Path:
    """It is named for its results, so that a later run in that folder cannot inherit it."""
    return results.with_name(f"winner-{hashlib.sha256(results.read_bytes()).hexdigest()[:8]}.model")


def winner_files(folder: Path, results: Path, model: Path | None) -> dict[str, Path | None]:
    """For `replace_outputs`: the winner of these results, in place of any earlier ones."""
    earlier = folder.glob(f"winner-{'[0-9a-f]' * 8}.model")
    return {**dict.fromkeys(path.name for path in earlier), winner_file(results).name: model}


def read_csv(path: Path) -> pd.DataFrame:
    import pandas as pd

    columns = pd.read_csv(path, nrows=0).columns
    text = [name for name in columns if name in TEXT_COLUMNS]
    # Before 3.1, pandas would lose a last bit unless it was asked not to.
    is_old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
    exactly: dict[str, Any] = {"float_precision": "round_trip"} if is_old else {}
    frame: pd.DataFrame = pd.read_csv(
        path,
        dtype=dict.fromkeys(text, "category"),
        keep_default_na=False,  # a label may be "NA"
        na_values={name: ["", "nan", "-nan"] for name in columns if name not in text},
        low_memory=False,
        **exactly,
    )
    for name in text:
        # The quote only kept a spreadsheet from running it.
        labels = (
            frame[name].cat.categories.astype(str).str.replace(r"^'(?=[=+\-@\t\r])", "", regex=True)
        )
        frame[name] = labels.take(frame[name].cat.codes.to_numpy())
    return frame


class Result:
    """What a run wrote. A notebook shows it as its report, and `print` as its ranking.

    Attributes:
        summary: A row for each dataset and algorithm, as in summary.csv.
        folder: Where its files are.
        messages: What the program said as it ran, and what entrants printed.
    """

    def __init__(self, path: StrPath, *, plugin_dir: Folders = ()) -> None:
        given = Path(path).absolute()
        self._results = given if given.is_file() else given / "results.json"
        self._stamp = self._results.stat().st_mtime_ns
        self._plugin_dir = plugin_dir
        self._scratch: Scratch | None = None
        self._ranking = ""
        self._why_no_model = "none was stored with it; Filter.load opens one from --save-model"
        self.folder = self._results.parent
        self.messages: list[str] = []
        self.summary: pd.DataFrame = read_csv(self._file("summary.csv", "csv"))

    def _adopt(self, scratch: Scratch, ranking: str, why: str) -> None:
        self._scratch, self._ranking, self._why_no_model = scratch, ranking, why

    def _stored(self, name: str) -> Path | None:
        if self._results.stat().st_mtime_ns != self._stamp:
            raise RuntimeError(f"another run has replaced the one in {self.folder}")
        path = self.folder / name
        return path if self._results.name == "results.json" and path.exists() else None

    def _write(self, form: str) -> tuple[Path, str]:
        """From results.json alone. Returns the folder, and what the program printed."""
        self._scratch = self._scratch or Scratch()
        folder = self._scratch.path / "again"
        done = call(["report", f"--format={form}", f"--out={folder}", self._results]).check()
        return folder, done.printed

    def _file(self, name: str, form: str) -> Path:
        return self._stored(name) or self._write(form)[0] / name

    @cached_property
    def curves(self) -> pd.DataFrame:
        """As in curves.csv. Its column `curve` tells the kinds apart, such as "learning"."""
        return read_csv(self._file("curves.csv", "csv"))

    @cached_property
    def predictions(self) -> pd.DataFrame:
        """Every prediction, as in predictions.csv. `row` is the target's position in your data.

        With several targets, each sample has a row for each `output`. Complex values have their
        other part in `target_imag` and `prediction_imag`.
        """
        import pandas as pd

        path = self._stored("predictions.csv")
        if path is None:
            raise ValueError("this run did not save its predictions")
        frame = read_csv(path).astype({"scored": bool})
        if "time" in frame and not pd.api.types.is_numeric_dtype(frame["time"]):
            times = pd.to_datetime(frame["time"], format="ISO8601", errors="coerce")
            if times.count() == frame["time"].count():  # or some are times of day
                frame["time"] = times
        return frame

    @cached_property
    def model(self) -> Filter:
        """The winner, trained on all the data, and with its pipeline."""
        self._stored("results.json")
        path = winner_file(self._results)
        if not path.exists():
            raise ValueError(f"this run has no model: {self._why_no_model}")
        return Filter.load(path, plugin_dir=self._plugin_dir)

    @property
    def report(self) -> Path:
        """The HTML page, which needs no other file."""
        return self._file("report.html", "html")

    def save(self, folder: StrPath) -> None:
        """Copies the run to a folder, for `kafbench.load` and the program's `report`.

        It raises ValueError rather than replace a file that kafbench did not write.
        """
        target = Path(folder)
        files = {
            "summary.csv": self._file("summary.csv", "csv"),
            "curves.csv": self._file("curves.csv", "csv"),
            "report.html": self.report,
            "predictions.csv": self._stored("predictions.csv"),
            "outputs.csv": self._stored("outputs.csv"),
            "spectra.csv": self._stored("spectra.csv"),
            "constellation.csv": self._stored("constellation.csv"),
            "results.json": self._results,
        }
        if target.exists() and target.samefile(self.folder):
            return
        winner = winner_file(self._results)
        winners = winner_files(target, self._results, winner if winner.exists() else None)
        _core.replace_outputs(target, {**files, **winners})

    def __repr__(self) -> str:
        self._ranking = self._ranking or self._write("html")[1].rpartition("\nReport: ")[0].rstrip()
        return self._ranking

    def _repr_html_(self) -> str:
        # In a frame of its own, the page and the notebook cannot restyle or script each other.
        # Without the base, a link to one of its sections would load the notebook there.
        page = self.report.read_text(encoding="utf-8")
        page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="kafbench report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
        )


def load(path: StrPath, *, plugin_dir: Folders = ()) -> Result:
    """Opens a stored run: a folder that `run` or the program wrote, or just its results.json.

    >>> import kafbench
    >>> _ = kafbench.run(kafbench.SUITES / "quickstart.toml", out="stored", progress=False)
    >>> "krls-t" in set(load("stored").summary.plugin)
    True
    """
    return Result(path, plugin_dir=plugin_dir)
