"""Gives each library in a wheel its notice, and has the wheel's metadata name them all."""

from __future__ import annotations

import json
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path

NOTICES = "kafbench/share/doc/kafbench/third-party-licences"
PREFACE = """These libraries are in kafbench.libs/, beside the package. They are conda-forge's
builds, and each package's recipe there names its source. They are stripped, and the names of their
files, C++ symbols and symbol versions, and the places where they look for each other, are changed.
kafbench's scripts/wheel does that, and will bundle another build of any of them.

"""
# Where conda-forge's record is no SPDX expression, or not that of the library itself.
CORRECTIONS = {
    "bzip2": "bzip2-1.0.6",
    "libflac": "BSD-3-Clause",
    "muparser": "BSD-2-Clause",
    "nettle": "LGPL-3.0-or-later",
}


@dataclass
class Package:
    name: str
    version: str
    build: str
    licence: str
    files: list[str] = field(default_factory=list)


def packages_of(bundled: dict[str, Path], conda: Path) -> list[Package]:
    packages = []
    left = dict(bundled)
    for path in sorted(conda.glob("conda-meta/*.json")):
        record = json.loads(path.read_text())
        owned = {conda / file for file in record["files"]}
        files = [name for name, original in left.items() if original in owned]
        if files:
            licence = CORRECTIONS.get(record["name"], record["license"])
            packages.append(
                Package(record["name"], record["version"], record["build"], licence, files)
            )
            left = {name: original for name, original in left.items() if name not in files}
    if left:
        raise SystemExit(f"No package owns {', '.join(left)}, so there is no notice for that.")
    return packages


def licence_files(package: Package, conda: Path) -> list[Path]:
    if "GCC-exception" in package.licence:
        # GCC's packages have only the exception, so the GPL itself is the linker's copy.
        return [
            conda / "share/licenses/libstdc++/RUNTIME.LIBRARY.EXCEPTION",
            *conda.glob("share/licences/ld_impl_*/COPYING3"),
        ]
    found = sorted(
        one for one in (conda / "share/licences" / package.name).rglob("*") if one.is_file()
    )
    if not found:
        raise SystemExit(f"{package.name} has no licence file, so it cannot be bundled.")
    return found


def notice(package: Package, conda: Path) -> str:
    heading = f"==== {package.name} {package.version}, build {package.build} ===="
    facts = f"Files: {' '.join(package.files)}\nLicence: {package.licence}"
    texts = [file.read_text(errors="replace").strip("\n") for file in licence_files(package, conda)]
    return "\n\n".join([heading, facts, *texts, ""])


def extend_metadata(wheel: Path, licences: list[str]) -> None:
    (info,) = wheel.glob("*.dist-info")
    shutil.copytree(wheel / NOTICES, info / "licenses/third-party")
    files = [f"third-party/{file.name}" for file in sorted((wheel / NOTICES).iterdir())]
    metadata = (info / "METADATA").read_text()
    (line,) = re.findall(r"^License-Expression: .*", metadata, re.MULTILINE)
    terms = line.partition(": ")[2].split(" AND ")
    terms += sorted({f"({one})" if " OR " in one else one for one in licences} - set(terms))
    lines = [f"License-Expression: {' AND '.join(terms)}", *(f"License-File: {f}" for f in files)]
    (info / "METADATA").write_text(metadata.replace(line, "\n".join(lines), 1))


def write_notices(wheel: Path, conda: Path, bundled: dict[str, Path | None]) -> None:
    packages = packages_of({name: file for name, file in bundled.items() if file}, conda)
    stand_ins = " ".join(name for name, file in bundled.items() if not file)
    own = (
        f"==== kafbench ====\n\nFiles: {stand_ins}\nLicence: MIT\n\n"
        "These stand in for libraries that kafbench does not use, and hold none of their code.\n"
    )
    text = PREFACE + "".join(notice(package, conda) for package in packages) + own
    (wheel / NOTICES / "libraries.txt").write_text(text)
    extend_metadata(wheel, [package.licence for package in packages])
