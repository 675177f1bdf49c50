"""Checks that each written format loads in its real consumer, and gives the same verdicts there.

Each grammar is written as ANTLR, Lark, GBNF, ABNF and EBNF. Texts are sampled from it and from what was written, and
damaged. The consumer must give autoc's verdict on the written file. That must be the verdict on the original, but
where a warning said that the language may have grown or shrunk.

It needs what `consumers.py` does, Java with ANTLR 4.13's jar, and Node with npm's `ebnf` on `NODE_PATH`.
"""

import argparse
import json
import multiprocessing
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import consumers

ENDINGS = {"antlr": "g4", "lark": "lark", "gbnf": "gbnf", "abnf": "abnf", "ebnf": "ebnf"}
LONGEST_TEXT = 300

# `Custom` is the package's reader of the W3C's notation that lets a rule go on in the next line.
EBNF_JUDGE = """
const { grammar, texts } = JSON.parse(require("fs").readFileSync(0, "utf8"));
const parser = new (require("ebnf").Grammars.Custom.Parser)(grammar);
const accepts = (text) => parser.getAST(text)?.errors.length === 0;
console.log(JSON.stringify(texts.map(accepts)));
"""


@dataclass
class Texts:
    """The same texts, in memory and in files."""

    texts: list[str]
    paths: list[Path]


def run(*command: str | Path, given: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=given, capture_output=True, text=True, check=False)


def first_name(grammar: Path) -> str:
    return grammar.read_text().split()[0]


def antlr_verdicts(grammar: Path, texts: Texts, jar: str) -> list[bool]:
    start = re.search(r"(?m)^([a-z]\w*)\s+:(?:'(?:\\.|[^'\\])*'|[^;'])*?\bEOF\b", grammar.read_text())
    files = [*grammar.parent.glob("*Lexer.g4"), grammar]
    judge = Path(__file__).with_name("AntlrVerdicts.java")
    done = run("java", "-cp", jar, judge, *files, start[1] if start else "?", *texts.paths)
    if done.returncode:
        raise consumers.Refused(done.stderr)
    verdicts = [line.split("\t")[0] for line in done.stdout.splitlines()]
    if "limit" in verdicts:
        raise TimeoutError
    return [verdict == "accept" for verdict in verdicts]


def ebnf_verdicts(grammar: Path, texts: Texts, _: str) -> list[bool]:
    done = run("node", "-e", EBNF_JUDGE, given=json.dumps({"grammar": grammar.read_text(), "texts": texts.texts}))
    if done.returncode:
        raise consumers.Refused(done.stderr[:600])
    return [bool(verdict) for verdict in json.loads(done.stdout)]


def lark_verdicts(grammar: Path, texts: Texts, _: str) -> list[bool]:
    return list(map(consumers.lark_judge(grammar.read_text()), texts.texts))


def gbnf_verdicts(grammar: Path, texts: Texts, _: str) -> list[bool]:
    return list(map(consumers.gbnf_judge(grammar.read_text()), texts.texts))


def abnf_verdicts(grammar: Path, texts: Texts, _: str) -> list[bool]:
    return list(map(consumers.abnf_judge(grammar.read_text(), first_name(grammar)), texts.texts))


CONSUMERS: dict[str, Callable[[Path, Texts, str], list[bool]]] = {
    "antlr": antlr_verdicts,
    "lark": lark_verdicts,
    "gbnf": gbnf_verdicts,
    "abnf": abnf_verdicts,
    "ebnf": ebnf_verdicts,
}


def sampled(autoc: str, grammar: Path, count: int) -> list[str]:
    lines = run(autoc, "words", grammar, f"--sample={count}", "--emit=json").stdout.split("\n")
    return ["".join(json.loads(line)) for line in lines if line]


def damaged(text: str, characters: str, chance: random.Random) -> str:
    at = chance.randint(0, len(text))
    return text[:at] + chance.choice(["", chance.choice(characters)]) + text[at + chance.randint(0, 2) :]


def make_texts(good: list[str], folder: Path) -> Texts:
    chance = random.Random(1)
    # llama.cpp takes a zero for the end of the text.
    good = [text for text in good if len(text) <= LONGEST_TEXT and "\0" not in text]
    characters = "".join(good) + " "
    texts = list(dict.fromkeys(good + [damaged(text, characters, chance) for text in good * 2]))
    paths = [folder / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode())
    return Texts(texts, paths)


def own_verdicts(autoc: str, grammar: Path, texts: Texts) -> list[bool]:
    done = run(autoc, "run", grammar, "--emit=json", "--input", *texts.paths)
    verdicts = [json.loads(line)["verdict"] for line in done.stdout.split("\n") if line]
    if len(verdicts) != len(texts.paths) or set(verdicts) - {"accept", "reject"}:
        raise RuntimeError(f"autoc gave no verdicts under {grammar.name}: {done.stderr[-600:]}")
    return [verdict == "accept" for verdict in verdicts]


def check(source: Path, form: str, folder: Path, options: argparse.Namespace) -> tuple[str, str, int]:
    """Gives the outcome, what is to be said of it, and the number of texts that were compared."""
    written = folder / f"Written.{ENDINGS[form]}"
    # The notation allows left recursion, but its consumer does not.
    passes = ["--passes=left-recursion"] if form == "ebnf" else []
    done = run(options.autoc, source, *passes, "-o", written)
    if done.returncode:
        return "FAULT: not written", done.stderr[-600:], 0
    good = [text for grammar in (source, written) for text in sampled(options.autoc, grammar, options.samples)]
    examples = sorted((source.parent / "examples").glob("*")) if options.examples else []
    good += [path.read_text(errors="replace") for path in examples if path.is_file()][: options.samples]
    texts = make_texts(good, folder)
    if not texts.texts:
        return "FAULT: no texts", "", 0
    before, after = (own_verdicts(options.autoc, grammar, texts) for grammar in (source, written))
    for text, was, now in zip(texts.texts, before, after, strict=True):
        if was != now and ("grown" if now else "shrunk") not in done.stderr:
            return "FAULT: changed with no warning", f"{text!r} is now {'accepted' if now else 'rejected'}", 0
    try:
        with multiprocessing.Pool(1) as pool:
            theirs = pool.apply_async(CONSUMERS[form], (written, texts, options.antlr)).get(options.seconds)
    except consumers.Refused as fault:
        return "FAULT: refused", str(fault)[:600], 0
    except (multiprocessing.TimeoutError, TimeoutError, RecursionError):
        return "consumer gave up" if options.lenient else "FAULT: consumer gave up", "", 0
    differing = [(text, now) for text, now, got in zip(texts.texts, after, theirs, strict=True) if now != got]
    if not differing:
        return "same, with a warning" if re.search("grown|shrunk", done.stderr) else "same", "", len(theirs)
    text, now = min(differing, key=lambda it: (it[1], len(it[0])))
    is_excused = options.lenient and now and (form == "ebnf" or (form == "gbnf" and "LIBLLAMA" not in os.environ))
    outcome = "consumer rejects too much" if is_excused else "FAULT: consumer differs"
    return outcome, f"it {'rejects' if now else 'accepts'} {text!r}", len(theirs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("autoc")
    parser.add_argument("grammars", nargs="+", type=Path)
    parser.add_argument("--antlr", default="antlr4.jar", help="the path of ANTLR's complete jar")
    parser.add_argument("--formats", default=",".join(ENDINGS))
    parser.add_argument("--samples", type=int, default=30)
    parser.add_argument("--examples", action="store_true", help="also take texts from `examples` beside a grammar")
    parser.add_argument("--seconds", type=int, default=120, help="the time that a consumer has for a grammar")
    parser.add_argument(
        "--lenient",
        action="store_true",
        help="let a consumer give up, and let `ebnf` and llguidance, which do not backtrack, reject too much",
    )
    options = parser.parse_args()
    outcomes: Counter[tuple[str, str]] = Counter()
    compared = 0
    for source in options.grammars:
        for form in options.formats.split(","):
            with tempfile.TemporaryDirectory() as folder:
                try:
                    outcome, remark, count = check(source, form, Path(folder), options)
                except RuntimeError as fault:
                    outcome, remark, count = "FAULT: no verdicts", str(fault), 0
            print(f"{source} as {form}: {outcome}" + (remark and f": {remark}"), flush=True)
            outcomes[form, outcome] += 1
            compared += count
    for (form, outcome), count in sorted(outcomes.items()):
        print(f"{count:5} {form}: {outcome}")
    print(f"{compared:5} verdicts compared")
    return int(any(outcome.startswith("FAULT") for _, outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
