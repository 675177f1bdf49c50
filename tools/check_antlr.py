#!/usr/bin/env python3
"""Checks autoc's ANTLR reader against ANTLR itself, on a folder that is laid out as antlr/grammars-v4 is.

Usage: tools/check_antlr.py AUTOC ANTLR.jar FOLDER [--work DIR] [--only PATTERN] [--need PERCENT]

A grammar is a folder with a desc.xml and examples. It counts if its files have no action, predicate or superClass.
Its texts are all its examples, and for each of its tests 40 copies with one to three characters cut out at a seeded
place. It agrees if autoc, with its default limits, gives ANTLR's verdict on every text. A text that ANTLR parses only
a prefix of is rejected. One on which ANTLR meets a limit has no verdict, and is left out.
"""

import argparse
import hashlib
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

DAMAGED_COPIES = 40
# What the repository's own tests expect of an example, and keep beside it.
NO_EXAMPLES = {".errors", ".tree", ".ipt", ".trq"}
COMMENT_OR_TEXT = re.compile(r"//[^\n]*|/\*.*?\*/|'(?:\\.|[^'\\\n])*'|\[(?:\\.|[^\]\\\n])*\]", re.DOTALL)


@dataclass
class Test:
    """A grammar's files, lexer first, with a start rule and texts."""

    grammars: list[Path]
    start: str
    is_start_named: bool
    examples: list[Path]
    encoding: str


@dataclass
class Text:
    path: Path
    origin: str
    is_damaged: bool


def outline(grammar: Path) -> str:
    """The grammar without its comments, literals and sets."""
    return COMMENT_OR_TEXT.sub(" ", grammar.read_text(encoding="utf-8", errors="replace"))


def imported(grammar: Path) -> list[Path]:
    lists = re.findall(r"\bimport\s+([\w\s,=]+);", outline(grammar))
    return [grammar.with_name(name.split("=")[-1].strip() + ".g4") for names in lists for name in names.split(",")]


def with_imports(grammars: list[Path]) -> list[Path]:
    found = list(grammars)
    for grammar in found:
        found.extend(other for other in imported(grammar) if other not in found and other.exists())
    return found


def has_code(grammar: Path) -> bool:
    text = outline(grammar)
    return "superClass" in text or "{" in re.sub(r"\b(options|tokens|channels)\s*\{", "", text)


def start_rule(grammar: Path) -> str:
    """The one rule that has EOF and that no other uses, as in the repository's own tests; else that of pom.xml."""
    text = " ".join(outline(file) for file in with_imports([grammar]))
    rules = {name: set(re.findall(r"\w+", body)) for name, body in re.findall(r"\b([a-z]\w*)\s*:([^;]*);", text)}
    used = {word for name, words in rules.items() for word in words - {name}}
    entries = [name for name, words in rules.items() if "EOF" in words and name not in used]
    return entries[0] if len(entries) == 1 else from_pom(grammar.parent, "entryPoint") or [*entries, *rules][0]


def from_pom(folder: Path, tag: str) -> str:
    pom = folder / "pom.xml"
    return (ElementTree.parse(pom).findtext(f".//{{*}}{tag}") or "").strip() if pom.exists() else ""


def grammar_files(folder: Path, listed: str, name: str) -> list[Path]:
    files = [folder / file for file in listed.split(";")] if listed else sorted(folder.glob("*.g4"))
    parts = {part for file in files for part in imported(file)}
    mains = [file for file in files if file not in parts and not re.search(r"\blexer\s+grammar\b", outline(file))]
    name = name or from_pom(folder, "grammarName")
    mains = [file for file in mains if file.stem in (name, f"{name}Parser")] or mains
    if not mains:
        return []
    vocabulary = re.search(r"\btokenVocab\s*=\s*(\w+)", outline(mains[0]))
    return [folder / f"{vocabulary[1]}.g4", mains[0]] if vocabulary else mains[:1]


def tests_of(description: Path) -> Iterator[Test]:
    folder = description.parent
    root = ElementTree.parse(description).getroot()
    for test in root.findall("test") or [root]:
        fields = {field.tag: (field.text or "").strip() for field in [*root, *test]}
        grammars = grammar_files(folder, fields.get("grammar-files", ""), fields.get("grammar-name", ""))
        inputs = fields.get("inputs", "examples")
        found = (folder / inputs).rglob("*") if (folder / inputs).is_dir() else folder.glob(inputs)
        examples = sorted(file for file in found if file.is_file() and file.suffix not in NO_EXAMPLES)
        if grammars and examples:
            named = fields.get("entry-point", "")
            start = named or start_rule(grammars[-1])
            yield Test(grammars, start, bool(named), examples, fields.get("file-encoding", "utf-8"))


def write_texts(test: Test, seed: str, folder: Path) -> list[Text]:
    """Both tools get the same UTF-8, so that only the grammar is on trial."""
    whole = [(file.name, file.read_bytes().decode(test.encoding, errors="replace")) for file in test.examples]
    chance = random.Random(seed)
    sources = [example for example in chance.sample(whole, len(whole)) if example[1]]
    damaged = []
    for number in range(DAMAGED_COPIES if sources else 0):
        name, content = sources[number % len(sources)]
        at = chance.randrange(len(content))
        length = chance.randint(1, 3)
        damaged.append((f"{name} without {length} at {at}", content[:at] + content[at + length :]))
    folder.mkdir(parents=True, exist_ok=True)
    texts = []
    for number, (origin, content) in enumerate(whole + damaged):
        texts.append(Text(folder / f"{number}.txt", origin, number >= len(whole)))
        texts[-1].path.write_bytes(content.encode())
    return texts


class Antlr:
    """One JVM for all grammars. Its verdicts are kept in `work`, under a hash of all that they depend on."""

    def __init__(self, jar: Path, work: Path) -> None:
        self.tools = [jar, Path(__file__).with_name("AntlrVerdicts.java")]
        self.work = work
        self.java: subprocess.Popen[str] | None = None

    def verdicts(self, test: Test, texts: list[Text]) -> list[str]:
        paths = [text.path for text in texts]
        key = hashlib.sha256(test.start.encode())
        for file in self.tools + with_imports(test.grammars) + paths:
            key.update(hashlib.sha256(file.read_bytes()).digest())
        kept = self.work / f"{key.hexdigest()}.verdicts"
        if not kept.exists():
            kept.write_text("".join(self.ask([*test.grammars, test.start, *paths], len(paths))), encoding="utf-8")
        return [line.split("\t")[0] for line in kept.read_text(encoding="utf-8").splitlines()]

    def ask(self, arguments: list[Path | str], count: int) -> list[str]:
        if self.java is None:
            command = ["java", "-Xmx4g", "-XX:+UseSerialGC", "-cp", *map(str, self.tools)]
            with (self.work / "antlr.log").open("a") as log:
                pipe = subprocess.PIPE
                self.java = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log, encoding="utf-8")
        assert self.java.stdin and self.java.stdout
        print(*arguments, sep="\t", file=self.java.stdin, flush=True)
        lines = [self.java.stdout.readline() for _ in range(count)]
        if not all(lines):
            raise RuntimeError(f"ANTLR stopped on {arguments[0]}:\n{(self.work / 'antlr.log').read_text()[-2000:]}")
        return lines


def autoc_verdicts(autoc: str, test: Test, texts: list[Text]) -> list[str]:
    start = ["--start", test.start] if test.is_start_named else []
    command = [autoc, "run", str(test.grammars[-1]), *start, "--emit=json", "--input"]
    ran = subprocess.run(command + [str(text.path) for text in texts], capture_output=True, check=False)
    lines = [json.loads(line) for line in ran.stdout.splitlines()]
    verdicts = {line["file"]: line["verdict"] for line in lines if "file" in line}
    return [verdicts.get(str(text.path), "error") for text in texts]


def check(autoc: str, antlr: Antlr, name: str, tests: list[Test], totals: Counter[str]) -> None:
    seen: Counter[str] = Counter()
    differences = []
    for number, test in enumerate(tests):
        texts = write_texts(test, f"{name} {number}", antlr.work / "texts" / name / f"test-{number}")
        theirs = antlr.verdicts(test, texts)
        if "refused" in theirs:
            print(f"skip  {name}: ANTLR refuses it")
            totals["grammars that ANTLR refuses"] += 1
            return
        for text, their, our in zip(texts, theirs, autoc_verdicts(autoc, test, texts), strict=True):
            kind = "damaged texts" if text.is_damaged else "examples"
            seen[f"{kind}, ANTLR says {their}"] += 1
            if their != "limit" and our != their.replace("prefix", "reject"):
                seen[f"{kind} that differ"] += 1
                differences.append(f"{text.path} ({text.origin}): ANTLR says {their}, autoc {our}")
    totals.update(seen)
    totals["grammars"] += 1
    totals["grammars that agree"] += not differences
    totals["grammars that agree on their examples"] += not seen["examples that differ"]
    totals["grammars with a prefix"] += any(key.endswith("prefix") for key in seen)
    totals["grammars with a text left out"] += any(key.endswith("limit") for key in seen)
    print(f"FAIL  {name}: {len(differences)} differ" if differences else f"ok    {name}", flush=True)
    for difference in differences[:3]:
        print(f"        {difference}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("autoc")
    parser.add_argument("jar", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--work", type=Path, help="keeps the texts and ANTLR's verdicts for the next run")
    parser.add_argument("--only", default="", help="a regular expression for the grammars' folders")
    parser.add_argument("--need", type=float, default=100, help="the percentage that must agree")
    options = parser.parse_args()
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        antlr = Antlr(options.jar, options.work or Path(scratch))
        for description in sorted(options.folder.rglob("desc.xml")):
            name = os.path.relpath(description.parent, options.folder)
            if not re.search(options.only, name):
                continue
            tests = list(tests_of(description))
            if not tests:
                totals["folders with no parser or no examples"] += 1
            elif any(has_code(file) for test in tests for file in with_imports(test.grammars) if file.exists()):
                totals["folders with code"] += 1
            else:
                check(options.autoc, antlr, name, tests, totals)
    for key, count in sorted(totals.items()):
        print(f"{count:7}  {key}")
    share = 100 * totals["grammars that agree"] / max(totals["grammars"], 1)
    print(f"{totals['grammars that agree']} of {totals['grammars']} agree with ANTLR: {share:.1f}%")
    return 0 if totals["grammars"] and share >= options.need else 1


if __name__ == "__main__":
    sys.exit(main())
