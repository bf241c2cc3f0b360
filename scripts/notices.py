"""Prints the licences of everything that lotlab's wheel holds besides lotlab.

usage: notices.py PROGRAM
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense|third.party.notices", re.IGNORECASE)
# Every Linux system has these, so auditwheel leaves them out of the wheel.
SYSTEM_LIBRARY = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so")
COMMON_LICENCES = Path("/usr/share/common-licenses")
RULE = "=" * 79

OPENING = """\
lotlab is under the MIT licence. Its wheel also holds the works below, each under its own terms.

The shared libraries are those of the system packages named here. Only the names by which they find each other are
changed, and each can be replaced by another build of it. `apt-get source NAME=VERSION` fetches a package's source
code, which for Debian is also at https://snapshot.debian.org/package/NAME/. The source code of a Rust crate is at
https://crates.io/crates/NAME/VERSION. HiGHS is inside the crate highs-sys, and the DejaVu fonts inside dejavu.
"""


class Work(NamedTuple):
    name: str
    texts: list[str]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def owner(library: Path) -> str:
    """The package that installed a file, which may have named it with or without /usr."""
    path = str(library.resolve())
    for name in (path, path.removeprefix("/usr")):
        found = subprocess.run(["dpkg-query", "--search", name], check=False, capture_output=True, encoding="utf-8")
        if found.returncode == 0:
            return found.stdout.split(":")[0]
    sys.exit(f"{library} is from no system package, so its licence is unknown; link the system's CBC instead")


def libraries(program: str) -> Iterator[Work]:
    for name, path in re.findall(r"(\S+) => (/\S+)", output("ldd", program)):
        if SYSTEM_LIBRARY.match(name):
            continue
        package = owner(Path(path))
        source = output("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}\n", package)
        terms = read(Path("/usr/share/doc") / package / "copyright")
        cited = sorted(set(re.findall(rf"{COMMON_LICENCES}/([\w.-]*\w)", terms)))
        texts = [read(COMMON_LICENCES / licence) for licence in cited if (COMMON_LICENCES / licence).is_file()]
        yield Work(f"{name}, from the source package {source.splitlines()[0]}", [terms, *texts])


def crates() -> Iterator[Work]:
    """Those that are linked into the program, with the C++ code and the fonts that they bring."""
    tree = output("cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}")
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    host = output("rustc", "--print", "host-tuple").strip()
    packages = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", f"--filter-platform={host}"))
    for package in packages["packages"]:
        if (package["name"], package["version"]) not in linked or package["name"] == "lotlab":
            continue
        files = sorted(path for path in Path(package["manifest_path"]).parent.rglob("*") if path.is_file())
        texts = [read(path) for path in files if LICENCE_FILE.match(path.name) and path.suffix != ".rs"]
        licence = (package["license"] or "see its text").strip()
        if not texts:
            authors = ", ".join(package["authors"]) or "its authors"
            texts = [f"By {authors}, under the licence {licence}. The crate has no text of its own."]
        yield Work(f"{package['name']} {package['version']} ({licence})", texts)


def standard_library() -> Work:
    return Work(
        f"Rust's standard library, {output('rustc', '--version').split()[1]} (MIT OR Apache-2.0)",
        [read(COMMON_LICENCES / "Apache-2.0")],
    )


def main() -> None:
    # Hundreds of crates share a few texts.
    holders: defaultdict[str, list[str]] = defaultdict(list)
    for work in [*libraries(sys.argv[1]), standard_library(), *crates()]:
        for text in dict.fromkeys(work.texts):
            holders[text].append(work.name)
    parts = ["\n".join([RULE, *names, RULE, "", text, ""]) for text, names in holders.items()]
    sys.stdout.buffer.write("\n".join([OPENING, *parts]).encode())


if __name__ == "__main__":
    main()
