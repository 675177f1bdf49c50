#!/usr/bin/env python3
"""Checks autoc's Bison reader and writer against Bison itself.

Usage: tools/check_bison.py AUTOC FOLDER...

For each .y and .yy file under the folders, the rules that autoc reads must be those in `bison --xml`,
mid-rule actions aside, and Bison must find the same rules in what autoc writes.
"""

import codecs
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

Rule = tuple[str, tuple[str, ...]]


def unquoted(symbol: str) -> str:
    if symbol[0] not in "'\"":
        return symbol
    return codecs.decode(symbol[1:-1].encode("latin-1", "backslashreplace"), "unicode_escape")


def bison_rules(grammar: Path, scratch: Path) -> set[Rule]:
    """The rules by Bison's own report. It writes that before it fails for want of a skeleton's settings."""
    report = scratch / "report.xml"
    report.unlink(missing_ok=True)
    command = ["bison", "-Wnone", f"--xml={report}", "-o", str(scratch / "parser.c"), str(grammar.resolve())]
    ran = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
    if not report.exists():
        raise ValueError(f"Bison refuses {grammar.name}: {ran.stderr[:300]}")
    rules = set()
    for rule in ElementTree.parse(report).iterfind("grammar/rules/rule"):
        head = rule.findtext("lhs", "")
        body = [symbol.text or "" for symbol in rule.iterfind("rhs/symbol")]
        if not head.startswith(("$", "@")):
            rules.add((head, tuple(name for name in body if not name.startswith(("$@", "@")))))
    return rules


def masked(rules: list[tuple[str, list[str]]], names: set[str]) -> Counter[Rule]:
    return Counter((head, tuple(name if name in names else "?" for name in body)) for head, body in rules)


def emitted(autoc: str, grammar: Path, form: str) -> str:
    ran = subprocess.run([autoc, str(grammar), f"--emit={form}"], capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        raise ValueError(ran.stderr)
    return ran.stdout


def check(autoc: str, grammar: Path, scratch: Path) -> int:
    """Returns the number of rules, or raises ValueError."""
    item = json.loads(emitted(autoc, grammar, "json"))["items"][0]
    ours = [(rule["lhs"], [name for symbol in rule["rhs"] for name in symbol.values()]) for rule in item["rules"]]
    written = scratch / "written.y"
    written.write_text(emitted(autoc, grammar, "bison"), encoding="utf-8")
    for path in (grammar, written):
        theirs = bison_rules(path, scratch)
        # Bison tells '*' from "*" by their quotes alone, so autoc has to call one of them something else.
        uses = Counter(map(unquoted, {symbol for _, body in theirs for symbol in body}))
        names = {name for name, count in uses.items() if count == 1}
        expected = masked([(head, [unquoted(symbol) for symbol in body]) for head, body in theirs], names)
        found = masked(ours, names)
        if difference := list((found - expected) + (expected - found)):
            raise ValueError(f"{len(difference)} rules differ in {path.name}, such as {difference[:4]}")
    return len(ours)


def main() -> int:
    if len(sys.argv) < 3:
        print(__doc__, file=sys.stderr)
        return 2
    grammars = sorted(path for folder in sys.argv[2:] for end in ("y", "yy") for path in Path(folder).rglob(f"*.{end}"))
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for grammar in grammars:
            try:
                print(f"ok    {grammar}: {check(sys.argv[1], grammar, Path(scratch))} rules")
            except ValueError as fault:
                print(f"FAIL  {grammar}: {fault}")
                failures += 1
    print(f"{len(grammars) - failures} of {len(grammars)} agree with Bison")
    return 1 if failures or not grammars else 0


if __name__ == "__main__":
    sys.exit(main())
