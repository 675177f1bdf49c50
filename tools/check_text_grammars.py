#!/usr/bin/env python3
"""Compares autoc's verdicts on texts with those of each format's own tool.

Usage: tools/check_text_grammars.py AUTOC FOLDER [SAMPLES]

For each GBNF, Lark and ABNF file under FOLDER, autoc samples texts (200 unless told), and each is also damaged in three
ways. See consumers.py for the tools. Lark's LALR parser is asked too, and where it differs that is only reported.
A file `NAME-cases.jsonl` beside `NAME.abnf` has more texts, a line each: {"text": …, "verdict": "accept" or "reject"}.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from consumers import Judge, Refused, abnf_judge, gbnf_judge, lark_judge

STRAY = ' \t\n"\\0aZ_-.,;(){}[]/*é\u2028'
# Lark's Earley parser takes cubic time.
LONGEST = 400


class Skipped(Exception):
    """There is nothing to compare."""


def run(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def json_lines(text: str) -> list[str]:
    """`splitlines` would also split at characters that JSON leaves raw."""
    return [line for line in text.split("\n") if line]


def verdicts(autoc: str, grammar: Path, texts: list[str]) -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(number)) for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode())
        ran = run(autoc, "run", str(grammar), "--emit=json", "--timeout=600", "--input", *map(str, paths))
    said = [json.loads(line)["verdict"] for line in json_lines(ran.stdout)]
    if len(said) != len(texts) or not set(said) <= {"accept", "reject"}:
        raise ValueError(ran.stderr)
    return [verdict == "accept" for verdict in said]


def damaged(text: str, others: list[str], dice: random.Random) -> list[str]:
    """With characters cut out, with one put in, and with a piece of another text in place of its own."""
    other = dice.choice(others)
    cut, put, swap = (dice.randint(0, len(text)) for _ in range(3))
    piece = other[dice.randint(0, len(other)) :][: dice.randint(1, 5)]
    return [
        text[:cut] + text[cut + dice.randint(1, 3) :],
        text[:put] + dice.choice(STRAY) + text[put:],
        text[:swap] + piece + text[swap + len(piece) :],
    ]


def texts_for(autoc: str, grammar: Path, count: int) -> list[str]:
    sampled = run(autoc, "words", str(grammar), f"--sample={count}", "--seed=1", "--emit=json")
    samples = ["".join(json.loads(line)) for line in json_lines(sampled.stdout)]
    samples = [text for text in samples if len(text) <= LONGEST]
    if not samples:
        raise ValueError(f"no texts were sampled: {sampled.stderr}")
    dice = random.Random(1)
    texts = samples + [copy for text in samples for copy in damaged(text, samples, dice)]
    # To llama.cpp a NUL is the end of a text.
    return [text for text in dict.fromkeys(texts) if "\0" not in text or grammar.suffix != ".gbnf"]


def judge_of(grammar: Path, start: str) -> Judge:
    text = grammar.read_text(encoding="utf-8")
    if grammar.suffix == ".lark":
        return lark_judge(text, start, path=grammar)
    return gbnf_judge(text) if grammar.suffix == ".gbnf" else abnf_judge(text, start)


def differing(texts: list[str], ours: list[bool], theirs: list[bool]) -> list[tuple[str, bool]]:
    """The texts with autoc's verdicts, shortest first."""
    found = [(text, one) for text, one, other in zip(texts, ours, theirs, strict=True) if one != other]
    return sorted(found, key=lambda pair: len(pair[0]))


def require_agreement(texts: list[str], ours: list[bool], theirs: list[bool]) -> str:
    if wrong := differing(texts, ours, theirs):
        text, is_accepted = wrong[0]
        verb = "accepts" if is_accepted else "rejects"
        raise ValueError(f"{len(wrong)} of {len(texts)} texts differ; only autoc {verb} {text!r}")
    return f"{len(texts)} texts agree, {sum(ours)} of them accepted"


def against_lalr(grammar: Path, start: str, texts: list[str], ours: list[bool]) -> str:
    try:
        judge = lark_judge(grammar.read_text(encoding="utf-8"), start, "lalr", grammar)
    except Refused:
        return "LALR refuses the grammar"
    wrong = differing(texts, ours, [judge(text) for text in texts])
    return f"LALR differs on {len(wrong)}" + (f", such as {wrong[0][0]!r}" if wrong else "")


def check(autoc: str, grammar: Path, count: int) -> str:
    read = run(autoc, str(grammar), "--emit=json")
    start = json.loads(read.stdout)["items"][0]["start"] if read.returncode == 0 else "start"
    try:
        judge = judge_of(grammar, start)
    except Refused as fault:
        raise Skipped(f"its own tool refuses it: {str(fault)[:80]!r}") from fault
    if read.returncode != 0:
        raise ValueError(read.stderr)
    if change := re.search("so the language (grew|shrank)|the language of .* is empty", read.stderr):
        raise Skipped(f"autoc warns: {change[0]}")
    texts = texts_for(autoc, grammar, count)
    ours = verdicts(autoc, grammar, texts)
    report = [require_agreement(texts, ours, [judge(text) for text in texts])]
    if grammar.suffix == ".lark":
        report.append(against_lalr(grammar, start, texts, ours))
    listed = grammar.with_name(f"{grammar.stem}-cases.jsonl")
    if listed.exists():
        cases = [json.loads(line) for line in json_lines(listed.read_text(encoding="utf-8"))]
        texts = [case["text"] for case in cases]
        theirs = [case["verdict"] == "accept" for case in cases]
        report.append(f"in {listed.name} {require_agreement(texts, verdicts(autoc, grammar, texts), theirs)}")
    return "; ".join(report)


def main() -> int:
    if len(sys.argv) not in (3, 4):
        print(__doc__, file=sys.stderr)
        return 2
    count = int(sys.argv[3]) if len(sys.argv) == 4 else 200
    paths = [path for path in sorted(Path(sys.argv[2]).rglob("*")) if path.suffix in {".gbnf", ".lark", ".abnf"}]
    passes = failures = 0
    for path in paths:
        name = path.relative_to(sys.argv[2])
        try:
            print(f"ok    {name}: {check(sys.argv[1], path, count)}", flush=True)
            passes += 1
        except Skipped as reason:
            print(f"skip  {name}: {reason}", flush=True)
        except ValueError as fault:
            print(f"FAIL  {name}: {fault}", flush=True)
            failures += 1
    print(f"{passes} files agree, {failures} do not, and {len(paths) - passes - failures} are skipped")
    return 1 if failures or not passes else 0


if __name__ == "__main__":
    sys.exit(main())
