#!/usr/bin/env python3
"""Reads every grammar and machine in a folder, and checks what autoc writes of each.

Usage: tools/check_corpus.py AUTOC FOLDER

A file must be read, or refused with a message that names a line. What is read is written in each format and read
back. Unless terminals were renamed or lost their patterns, the short words must be the same; and NLTK must load what is
written for it.
"""

import json
import subprocess
import sys
from pathlib import Path

import nltk  # type: ignore[import-untyped]

SUFFIXES = {".txt", ".jff", ".cfg", ".y", ".yaml", ".auto"}
FORMATS = ["auto", "json", "text", "nltk", "bison", "jflap", "regex", "table", "jflap-re", "tmio", "morphett", "tmsim"]
CHANGES = ["renamed the terminals", "renamed the input", "renamed the tape", "left out the tokens' patterns"]
# Words are compared only for items with so few rules or moves.
SMALL = 60


def run(autoc: str, *arguments: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([autoc, *arguments], input=stdin, capture_output=True, encoding="utf-8", check=False)


def words(autoc: str, text: str) -> list[str]:
    return sorted(run(autoc, "words", "-", "--max-length=4", "--max-steps=1000", stdin=text).stdout.splitlines())


def check_item(autoc: str, path: Path, name: str, size: int) -> list[str]:
    """Returns the formats that hold the item, or raises ValueError."""
    original = run(autoc, str(path), "--item", name).stdout
    expected = words(autoc, original) if size <= SMALL else None
    held = []
    for form in FORMATS:
        written = run(autoc, f"--emit={form}", stdin=original)
        if written.returncode == 2:
            continue
        if written.returncode != 0 or run(autoc, stdin=written.stdout).returncode != 0:
            raise ValueError(f"{name} does not read back from {form}")
        is_changed = any(change in written.stderr for change in CHANGES)
        if expected is not None and not is_changed and words(autoc, written.stdout) != expected:
            raise ValueError(f"{name} has other words as {form}")
        if form == "nltk" and len(nltk.CFG.fromstring(written.stdout).productions()) != max(size, 1):
            raise ValueError(f"NLTK finds other rules in {name}")
        held.append(form)
    return held


def check(autoc: str, path: Path) -> str:
    read = run(autoc, str(path), "--emit=json")
    if read.returncode != 0:
        if read.returncode != 2 or f"{path}:" not in read.stderr:
            raise ValueError(read.stderr)
        return "refused: " + next(line for line in read.stderr.splitlines() if line.startswith("error"))
    items = json.loads(read.stdout)["items"]
    held = [check_item(autoc, path, item["name"], len(item.get("rules", item.get("transitions")))) for item in items]
    return f"{len(items)} read, and back from {' '.join(held[0] if held else [])}"


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    paths = [path for path in sorted(Path(sys.argv[2]).rglob("*")) if path.suffix in SUFFIXES]
    paths = [path for path in paths if not path.stem.endswith("sentences") or path.suffix != ".txt"]
    failures = 0
    for path in paths:
        try:
            print(f"ok    {path.name}: {check(sys.argv[1], path)}", flush=True)
        except ValueError as fault:
            print(f"FAIL  {path.name}: {fault}", flush=True)
            failures += 1
    print(f"{len(paths) - failures} of {len(paths)} files pass")
    return 1 if failures or not paths else 0


if __name__ == "__main__":
    sys.exit(main())
