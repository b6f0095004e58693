"""Starts the driver through which kafbench runs a Python estimator, in the user's interpreter."""

import sys

if sys.version_info < (3, 8):  # noqa: UP036
    sys.exit("kafbench needs Python 3.8 or later")

try:
    from kafbench_driver.server import serve
except ImportError as error:
    sys.exit("it needs NumPy, so install that, or name another with --python: " + str(error))

serve()
