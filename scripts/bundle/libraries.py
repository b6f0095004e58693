"""Copies into a wheel the libraries that it needs, and keeps them apart from any others.

auditwheel's own repair would not do, for two reasons. It follows every library's needs, and
conda-forge's HDF5 needs libcurl and OpenSSL for reading from S3, which kafbench never asks of it.
And it leaves the C++ runtime to the system, where one as old as glibc 2.28 has no C++20.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from versions import rename_versions

FOLDER = "kafbench.libs"
# What every Linux has, by the manylinux policy.
OF_THE_SYSTEM = re.compile(r"(lib(c|m|dl|rt|pthread|gcc_s|z)|ld-linux.*)\.so\.\d+")
# These serve only S3, encrypted archives, muParser's bulk mode, and the writing of MP3 and Vorbis.
UNUSED = re.compile(r"lib(curl|crypto|gomp|mp3lame|vorbisenc)\.so.*")
# But libzip also takes the seed of its table of names from OpenSSL.
WORKING = {"RAND_bytes": "int RAND_bytes(char* to, int n) { return getrandom(to, n, 0) == n; }"}
RUNTIME = "libstdc++.so.6"


def run(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def needs(binary: Path) -> list[str]:
    """The libraries that it needs, apart from the system's and the project's own."""
    names = run("patchelf", "--print-needed", binary).split()
    # Highway prints half-precision numbers with a function that an old libgcc lacks.
    too_old = "libgcc_s.so.1" if "hwy" in binary.name else ""
    return [
        name
        for name in names
        if name == too_old or not (OF_THE_SYSTEM.fullmatch(name) or name.startswith("libkafbench"))
    ]


def symbols(binary: Path, which: str) -> dict[str, str]:
    """The "defined" or the "undefined" ones, each with its version, which may be empty."""
    lines = run("nm", "-DP", f"--{which}-only", binary)
    found = (line.split()[:2] for line in lines.splitlines())
    names = (name.replace("@@", "@").partition("@") for name, kind in found if kind != "A")
    return {name: version for name, _, version in names}


def private_name(library: str) -> str:
    """A process loads one library of each name, so ours must have names that no other has."""
    return library.replace("lib", "libkafbench-", 1)


def copy_needed(binaries: list[Path], conda: Path, folder: Path) -> dict[Path, Path]:
    """Returns each copy, with its original."""
    originals: dict[Path, Path] = {}
    waiting = list(binaries)
    while waiting:
        for name in needs(waiting.pop()):
            copy = folder / private_name(name)
            if not UNUSED.fullmatch(name) and copy not in originals:
                originals[copy] = (conda / "lib" / name).resolve(strict=True)
                shutil.copy(originals[copy], copy)
                waiting.append(copy)
    return originals


def write_stand_in(name: str, users: list[Path], conda: Path, folder: Path) -> None:
    """The loader asks for every function of a library that is needed, even if none is called."""
    offered = symbols(conda / "lib" / name, "defined")
    wanted = sorted({one for user in users for one in symbols(user, "undefined") if one in offered})
    source = "".join(f"#include <{header}.h>\n" for header in ("stdio", "stdlib", "sys/random"))
    for one in wanted:
        message = f"kafbench's wheel has no {name}, so it cannot call {one}"
        refusal = f'void {one}(void) {{ fputs("{message}\\n", stderr); abort(); }}'
        source += WORKING.get(one, refusal) + "\n"
    versions = {
        version: "; ".join(one for one in wanted if offered[one] == version)
        for version in {offered[one] for one in wanted} - {""}
    }
    script = "".join(f"{version} {{ {names}; }};" for version, names in versions.items())
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "stand_in.c").write_text(source)
        Path(scratch, "versions").write_text(script or "{ *; };")
        run(
            *(conda / "bin/gcc", "-shared", "-fPIC", "-s", f"{scratch}/stand_in.c"),
            *(f"-Wl,--version-script={scratch}/versions", "-o", folder / stand_in_name(name)),
        )


def stand_in_name(library: str) -> str:
    return private_name(library.replace("lib", "libno-", 1))


def renaming(binaries: list[Path], runtime: Path) -> str:
    """New names for all C++ symbols, as patchelf reads them.

    NumPy loads the system's C++ runtime into the same process. Under the old names the loader would
    join parts of the two, such as the tables of their locales, whose layouts need not agree.
    """
    names = set(symbols(runtime, "defined"))
    for binary in binaries:
        names.update(name for name in symbols(binary, "defined") if name.startswith("_Z"))
    return "".join(f"{name} {name}.kafbench\n" for name in sorted(names))


def relink(binary: Path, folder: Path, new_names: Path) -> None:
    # patchelf is sure of only one kind of change at a time.
    run("patchelf", "--rename-dynamic-symbols", new_names, binary)
    for name in needs(binary):
        ours = stand_in_name(name) if UNUSED.fullmatch(name) else private_name(name)
        run("patchelf", "--replace-needed", name, ours, binary)
    if binary.parent == folder:
        run("patchelf", "--set-soname", binary.name, binary)
    before = run("patchelf", "--print-rpath", binary).strip().split(":")
    places = [place for place in before if place.startswith("$ORIGIN")]
    places.append("$ORIGIN/" + os.path.relpath(folder, binary.parent))
    # Unlike a RUNPATH, this comes before any $LD_LIBRARY_PATH.
    run("patchelf", "--force-rpath", "--set-rpath", ":".join(dict.fromkeys(places)), binary)


def bundle_libraries(wheel: Path, conda: Path) -> dict[str, Path | None]:
    """Returns the name of each file that it has added, with its original. A stand-in has none."""
    own = [wheel / "kafbench/bin/kafbench", *sorted(wheel.rglob("*.so"))]
    folder = wheel / FOLDER
    folder.mkdir()
    originals = copy_needed(own, conda, folder)
    for name in {name for copy in originals for name in needs(copy) if UNUSED.fullmatch(name)}:
        write_stand_in(name, [copy for copy in originals if name in needs(copy)], conda, folder)

    binaries = [*own, *sorted(folder.iterdir())]
    run("strip", "--strip-unneeded", *binaries)
    with tempfile.TemporaryDirectory() as scratch:
        new_names = Path(scratch, "names")
        new_names.write_text(renaming(binaries, folder / private_name(RUNTIME)))
        for binary in binaries:
            relink(binary, folder, new_names)
            rename_versions(binary)
    return {file.name: originals.get(file) for file in sorted(folder.iterdir())}
