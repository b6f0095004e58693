"""What the wheel holds, read from its files."""

import json
import re
import zipfile
from email import message_from_bytes

import pytest
from installing import SOURCE, succeed
from packaging.licenses import canonicalize_license_expression

# The newest versions that manylinux_2_28 allows, of the libraries that we leave to the system.
NEWEST = {"GLIBC": (2, 28), "GCC": (7, 0, 0), "ZLIB": (1, 2, 9)}
SYSTEM = re.compile(r"(lib(c|m|dl|rt|pthread|gcc_s|z)|ld-linux.*)\.so\.\d+")


@pytest.fixture(scope="module")
def tree(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def binaries(tree):
    found = [f for f in tree.rglob("*") if f.is_file() and f.read_bytes()[:4] == b"\x7fELF"]
    assert len(found) > 70
    return found


@pytest.fixture(scope="module")
def info(tree):
    (folder,) = tree.glob("*.dist-info")
    return folder


def test_it_is_for_glibc_2_28_and_at_most_12_megabytes(wheel):
    assert "manylinux_2_28" in wheel.name
    assert wheel.stat().st_size <= 12e6


def test_no_file_needs_more_than_an_old_system_has(binaries, tree):
    names = {binary.name for binary in binaries}
    asked = set()
    for binary in binaries:
        text = succeed("readelf", "--dynamic", "--version-info", binary, cwd=tree)
        for library in re.findall(r"\(NEEDED\).*\[(.*)\]", text):
            assert library in names or SYSTEM.fullmatch(library), binary
        for library, rest in re.findall(r"File: (\S+).*((?:\n.*Name: .*)+)", text):
            if library not in names:
                asked.update(re.findall(r"Name: (\S+)", rest))
    assert "GLIBC_2.2.5" in asked or "GLIBC_2.17" in asked
    for version in asked:
        family, number = version.split("_")
        assert tuple(map(int, number.split("."))) <= NEWEST[family], version


def test_it_has_nothing_for_the_network(binaries):
    assert [f.name for f in binaries if re.search("ssl|krb|ssh|http", f.name)] == []
    # Those that stand in for libcurl and OpenSSL only say that they are not there.
    assert all(f.stat().st_size < 50_000 for f in binaries if re.search("curl|crypto", f.name))


def test_each_bundled_file_has_a_notice_whose_licence_the_metadata_names(tree, info):
    expression = message_from_bytes((info / "METADATA").read_bytes())["License-Expression"]
    assert canonicalize_license_expression(expression) == expression
    notices = (info / "licenses/third-party/libraries.txt").read_text()
    covered = []
    for notice in re.split(r"^==== .* ====$", notices, flags=re.MULTILINE)[1:]:
        files, licence, text = re.match(
            r"\s*Files: (.*)\nLicence: (.*)\n([\s\S]*)", notice
        ).groups()
        covered += files.split()
        assert licence in expression
        assert "copyright" in text.lower() or all("-no-" in file for file in files.split())
    assert sorted(covered) == sorted(file.name for file in (tree / "kafbench.libs").iterdir())
    assert "LGPL-2.1" in expression


def test_the_code_that_is_built_in_has_its_notices_too(info):
    metadata = message_from_bytes((info / "METADATA").read_bytes())
    texts = "".join((info / "licenses" / f).read_text() for f in metadata.get_all("License-File"))
    for words in ("Wenzel Jakob", "Mozilla Public License", "Boost Software", "vega-lite"):
        assert words in texts
    assert "was not found" not in texts
    charts = json.loads((SOURCE / "package-lock.json").read_text())["packages"].values()
    licences = {package["license"] for package in charts if not package.get("dev")}
    assert licences <= set(metadata["License-Expression"].split(" AND "))
