"""Gives the symbol versions of a bundled runtime names of their own.

A name such as GLIBCXX_3.4.32 tells auditwheel, and any other reader, that the system must have that
runtime. Once it is bundled, that is untrue. patchelf cannot change these names, so this does. Each
keeps its length, and so its place, and has a hash beside it by which the loader compares it.
"""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.gnuversions import GNUVerDefSection, GNUVerNeedSection

# Those of libgcc from before 8 keep their names, since one file may need them of both copies.
NEW_NAMES = {"GLIBCXX_": "KAFBCXX_", "CXXABI_": "KAFABI_", "GCC_1": "KAF_1"}


def elf_hash(name: bytes) -> int:
    """From the System V ABI."""
    value = 0
    for byte in name:
        value = (value << 4) + byte
        value = (value ^ (value & 0xF0000000) >> 24) & 0x0FFFFFFF
    return value


def bundled_versions(elf: ELFFile) -> Iterator[tuple[str, int, int]]:
    """Those that a file defines, or needs of the wheel: a name, its place, and that of its hash."""
    for section in elf.iter_sections():
        if not isinstance(section, (GNUVerDefSection, GNUVerNeedSection)):
            continue
        names = elf.get_section(section["sh_link"])["sh_offset"]
        at = section["sh_offset"]
        for version, parts in section.iter_versions():
            if isinstance(section, GNUVerDefSection):
                own = next(parts)
                yield own.name, names + own["vda_name"], at + 8
                at += version["vd_next"]
                continue
            part_at = at + version["vn_aux"]
            for part in parts:
                if str(version.name).startswith("libkafbench"):
                    yield part.name, names + part["vna_name"], part_at
                part_at += part["vna_next"]
            at += version["vn_next"]


def rename_versions(binary: Path) -> None:
    data = bytearray(binary.read_bytes())
    for name, name_at, hash_at in bundled_versions(ELFFile(io.BytesIO(bytes(data)))):
        for old, new in NEW_NAMES.items():
            if name.startswith(old):
                renamed = name.replace(old, new, 1).encode()
                data[name_at : name_at + len(renamed)] = renamed
                data[hash_at : hash_at + 4] = elf_hash(renamed).to_bytes(4, sys.byteorder)
    binary.write_bytes(data)
