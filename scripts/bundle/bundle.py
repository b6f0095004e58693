"""Makes an unpacked wheel whole. Arguments: its folder, and the environment that built it."""

import sys
from pathlib import Path

from libraries import bundle_libraries
from notices import write_notices

wheel, conda = (Path(argument).resolve() for argument in sys.argv[1:])
write_notices(wheel, conda, bundle_libraries(wheel, conda))
