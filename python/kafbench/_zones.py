"""Times with a zone. People live by their own clock, so a weekend or an hour of the day is local.

The program gets wall-clock times. The zone goes into their column's name, which a saved model
keeps, so that later rows can come in any zone.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def zone_of(column: pd.Series[Any]) -> str:
    zone = getattr(getattr(column.dtype, "pyarrow_dtype", column.dtype), "tz", None)
    return "" if zone is None else str(zone)


def zone_called(name: str) -> Any:
    """pandas takes the names of most zones, but dateutil shows its own as calls."""
    from dateutil import tz

    if found := re.fullmatch(r"tzfile\('(.+)'\)", name):
        return tz.gettz(found[1])
    if found := re.fullmatch(r"tzoffset\(.*, (-?\d+)\)", name):
        return tz.tzoffset(None, int(found[1]))
    return {"tzutc()": tz.UTC, "tzlocal()": tz.tzlocal()}.get(name, name)


def with_zone(name: str, zone: str) -> str:
    return f"{name} [zone {zone}]" if zone else name


def split_zone(heading: str) -> tuple[str, str]:
    found = re.fullmatch(r"(.*) \[zone (.+)\]", heading, re.DOTALL)
    return (found[1], found[2]) if found else (heading, "")


def wall_clock(column: pd.Series[Any], zone: str = "") -> pd.Series[Any]:
    """In that zone, or else in its own. Any other column is left as it is."""
    if not zone_of(column):
        return column
    if hasattr(column.dtype, "pyarrow_dtype"):
        column = column.astype(f"datetime64[us, {zone_of(column)}]")  # type: ignore[call-overload]
    if zone and zone != zone_of(column):
        column = column.dt.tz_convert(zone_called(zone))
    local: pd.Series[Any] = column.dt.tz_localize(None)
    return local
