import os
import subprocess
from pathlib import Path

SOURCE = Path(__file__).parents[2]


def succeed(*command, cwd, **variables):
    clean = {k: v for k, v in os.environ.items() if not k.startswith(("KAFBENCH", "PYTHON"))}
    variables = {**clean, "KAFBENCH_CACHE": str(cwd / "cache"), **variables}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
