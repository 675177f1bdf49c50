"""What is measured, and the target for each."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from . import families, submissions
from .editor import seconds_to_diagnostics
from .harness import BENCHES, ROOT, Argument, Harness, compile_c, require
from .items import Grammar, PlainTable, copies, for_marpa, for_openfst, size
from .subjects import Subject
from .table import Figure, Race, Result

Row = Callable[[], Iterator[Result]]

LARGEST_SIZES = {
    "simplify": {"ATIS": 29_300, "CommandTalk": 283_327},
    "cnf": {"ATIS": 19_903, "CommandTalk": 194_479},
    "left-recursion": {"ATIS": 16_776, "CommandTalk": 63_678},
    "left-factor": {"ATIS": 12_864, "CommandTalk": 60_973},
    "cfg-to-pda,pda-to-cfg": {"ATIS": 20_006, "CommandTalk": 64_643},
}
# Ten times the work may cost this much more than ten times the time or memory, as caches run out.
LINEAR_SLACK = 1.5


def document(grammar: Grammar) -> str:
    return json.dumps({"version": 1, "items": [grammar]})


def transform(harness: Harness, subject: Subject, name: str) -> Iterator[Result]:
    ours = harness.time_autoc(subject.auto, f"--passes={name}")
    peer = harness.repeat([sys.executable, BENCHES / "peers" / "formlang.py", name], document(subject.grammar))
    results = (subject.auto, harness.write("ours.auto", ours.out), harness.write("theirs.json", peer[0].out))
    before, *after = map(subject.verdicts, results)
    require(after == [before, before], f"the results of `{name}` on {subject.name} disagree on some sentence")
    seconds = min(float(timing.err.split()[-1]) for timing in peer)
    yield Race(f"`{name}`, {subject.name}", ours.seconds, "pyformlang, in memory", seconds, 30)


def recognise(harness: Harness, subject: Subject) -> Iterator[Result]:
    ours = harness.time_autoc("run", subject.auto, "--words-file", subject.words_file, exits=(0, 1))
    peer = min(harness.repeat(["perl", BENCHES / "peers" / "marpa.pl"], for_marpa(subject.grammar, subject.sentences)))
    require(subject.verdicts(subject.auto) == peer.out.split(), f"autoc and libmarpa disagree on {subject.name}")
    if subject.published is not None:
        counted = harness.ask_autoc("run", subject.auto, "--words-file", subject.words_file, "--count")
        agrees = [int(line["trees"]) for line in counted] == [count for count, _ in subject.published]
        require(agrees, f"the numbers of parse trees on {subject.name} are not the published ones")
    work = f"`run`, {subject.name}, {len(subject.sentences)} sentences"
    yield Race(work, ours.seconds, "libmarpa", peer.seconds, 10)


def machine(harness: Harness, example: str, label: str, tapes: Sequence[str], speedup: float) -> Iterator[Result]:
    path = ROOT / "examples" / example
    arguments = ("run", str(path), *(f"--tape={tape}" for tape in tapes))
    table = PlainTable(harness.ask_autoc(path)[0]["items"][0], tapes)
    plain = compile_c(BENCHES / "peers" / "plain_tm.c", harness.scratch / "plain_tm", f"-DTAPES={len(tapes)}")
    ours, peer = harness.time_autoc(*arguments), min(harness.repeat([plain], table.input()))
    (answer,) = harness.ask_autoc(*arguments)
    agrees = (answer["state"], answer["steps"], answer["tapes"]) == table.result(peer.out)
    require(agrees, f"autoc and the plain loop disagree on {example}")
    yield Race(f"{label}, {answer['steps']:,} steps", ours.seconds, "plain loop in C", peer.seconds, speedup)


def long_runs(harness: Harness) -> Iterator[Result]:
    """The steps and the cells that are not blank are those of the tables in sligocki/busy-beaver."""
    known = {
        "1RB2LA1RA_1RC2RB0RC_1LA1RZ1LA": (987_522_842_126, 1_525_688),
        "1RB2LA1LC_0LA2RB1LB_1RZ1RA1RC": (119_112_334_170_342_540, 374_676_383),
    }
    for table, (steps, cells) in known.items():
        timing = harness.time_autoc("run", harness.write("beaver.txt", table), "")
        counts = re.findall(r"([\d,]+) × `[12]`", timing.out)
        marked = sum(int(count.replace(",", "")) for count in counts)
        require(f"steps: {steps}\n" in timing.out and marked == cells, f"{table} has other steps or cells")
        yield Figure(f"`run`, `{table}`, {steps:,} steps", timing.seconds, 1, "s")


def lalr(harness: Harness, subject: Subject) -> Iterator[Result]:
    ours = harness.time_autoc("table", subject.source, "--method=lalr", exits=(0, 1))
    peer = min(harness.repeat(["bison", "-fsyntax-only", "-Wnone", subject.source]))
    harness.once([sys.executable, ROOT / "tools" / "check_tables.py", harness.autoc, subject.source, "--random=0"])
    yield Race(f"`table`, LALR, {subject.name}", ours.seconds, "bison -fsyntax-only", peer.seconds, 5)


def canonical(harness: Harness, subject: Subject) -> Iterator[Result]:
    timing = harness.once([harness.autoc, "table", subject.source, "--method=lr1"], exits=(0, 1, 3))
    work = f"`table`, canonical LR(1), {subject.name}, until it {'finishes' if timing.out else 'stops at a limit'}"
    yield Figure(work, timing.seconds, 20, "s")
    yield Figure(f"{work}: peak memory", timing.megabytes, 2048, " MB")


def minimal_dfa(harness: Harness) -> Iterator[Result]:
    """Both sides read the automaton as text, and print the result as text."""
    path = harness.write("nfa.auto", families.nth_from_end(16))
    ours = harness.time_autoc(path, "--passes=determinize,minimize")
    tools = "set -o pipefail; fstcompile --acceptor | fstdeterminize | fstminimize | fstprint --acceptor"
    peer = min(harness.repeat(["bash", "-c", tools], for_openfst(harness.ask_autoc(path)[0]["items"][0])))
    result = for_openfst(harness.ask_autoc("-", stdin=ours.out)[0]["items"][0])
    compiled = [harness.scratch / name for name in ("ours.fst", "theirs.fst")]
    for text, fst in zip((result, peer.out), compiled, strict=True):
        harness.once(["fstcompile", "--acceptor", "-", fst], text)
    harness.once(["fstequivalent", *compiled])
    require(result.count("\n") == peer.out.count("\n"), "autoc's minimal DFA and OpenFst's differ in size")
    work = "`determinize,minimize` to 65,536 states"
    yield Race(work, ours.seconds, "OpenFst", peer.seconds, 3)

    # These two passes are in Rust only because that is over three times as fast.
    command: list[Argument] = [harness.autoc, path, "--passes=determinize,minimize", "--stats", "--timeout=100"]
    versions = [harness.repeat(command), harness.repeat([*command, "--load", BENCHES / "rules" / "minimal-dfa.auto"])]
    require(versions[1][0].out.count("\n") == ours.out.count("\n"), "the passes in rules give another size")
    for name in ("determinize", "minimize"):
        rust, rules = (min(pass_seconds(timing.err, name) for timing in timings) for timings in versions)
        yield Race(f"`{name}` in that, the pass alone", rust, "the same in rules", rules, 3)


def sizes(harness: Harness, subject: Subject) -> Iterator[Result]:
    for name, largest in LARGEST_SIZES.items():
        result = harness.ask_autoc(subject.auto, f"--passes={name}")[0]["items"][0]
        yield Figure(f"size after `{name}`, {subject.name}", size(result), largest[subject.name])


def greibach(harness: Harness, subject: Subject, *, fits: bool) -> Iterator[Result]:
    timing = harness.once([harness.autoc, subject.auto, "--passes=gnf"], exits=(0 if fits else 3,))
    work = f"`gnf`, {subject.name}, until it {'finishes' if fits else 'refuses'}"
    yield Figure(work, timing.seconds, 10 if fits else 1, "s")
    yield Figure(f"{work}: peak memory", timing.megabytes, 2048, " MB")


def joins(harness: Harness, subject: Subject) -> Iterator[Result]:
    command: list[Argument] = [harness.autoc, subject.auto, "--load", BENCHES / "rules" / "joins.auto", "--stats"]
    for before, name in (("", "prefixes"), ("", "follow-sets"), ("cfg-to-pda,", "triples")):
        versions = [harness.repeat([*command, f"--passes={before}{name}{ending}"]) for ending in ("", "-tuned")]
        require(len({timings[0].err.split()[0] for timings in versions}) == 1, f"the two forms of `{name}` disagree")
        natural, tuned = (min(pass_seconds(timing.err, name) for timing in timings) for timings in versions)
        yield Figure(f"the join `{name}`, {subject.name}, as written against tuned: time", natural / tuned, 2, "×")


def blow_ups(harness: Harness) -> Iterator[Result]:
    for label, text, passes in (
        ("40 nullable symbols in a body", families.wide(40), ("eliminate-epsilon", "simplify", "cnf", "gnf")),
        ("left recursion through 41 nonterminals", families.ladder(40), ("left-recursion", "gnf")),
        ("a chain of 100,000 unit rules", families.chain(100_000), ("simplify",)),
        ("30 states and a push of 12 symbols", families.long_push(30, 12), ("pda-to-cfg",)),
    ):
        path = harness.write("family.auto", text)
        for name in passes:
            yield Figure(f"`{name}`, {label}", harness.time_autoc(path, f"--passes={name}").seconds, 1, "s")


def chain(harness: Harness) -> Iterator[Result]:
    paths = (harness.write("chain.auto", families.chain(links)) for links in (100_000, 1_000_000))
    short, long = (harness.time_autoc(path, "--passes=simplify").seconds for path in paths)
    yield Figure("`simplify`, a chain of 1,000,000 against 100,000: time", long / short, 10 * LINEAR_SLACK, "×")


def pass_seconds(stats: str, name: str = r"\S") -> float:
    """The time of all the passes in what `--stats` prints, or of those whose names start with `name`."""
    times = re.findall(rf"^(?!total){name}.*?([\d.]+) ms$", stats, re.MULTILINE)
    require(times, f"`--stats` printed no times:\n{stats}")
    return sum(map(float, times)) / 1000


def simplify_cost(harness: Harness, subject: Subject) -> Iterator[Result]:
    timings = harness.repeat([harness.autoc, subject.auto, "--passes=simplify", "--stats"])
    work = f"`simplify`, {subject.name}"
    yield Figure(f"{work}: time in the passes", min(pass_seconds(timing.err) for timing in timings), 0.1, "s")
    yield Figure(f"{work}: peak memory", max(timing.megabytes for timing in timings), 100, " MB")


def scaling(harness: Harness, subject: Subject) -> Iterator[Result]:
    printed = (harness.once([harness.autoc, "--from=json"], document(copies(subject.grammar, n))).out for n in (1, 10))
    paths = [harness.write(f"copies{at}.auto", text) for at, text in enumerate(printed)]
    for name in ("simplify", "cnf"):
        small, large = (harness.time_autoc(path, f"--passes={name}") for path in paths)
        growth = (paths[1].stat().st_size + len(large.out)) / (paths[0].stat().st_size + len(small.out))
        work = f"`{name}`, ten copies of {subject.name} against one ({growth:.1f}× the input and output)"
        yield Figure(f"{work}: time", large.seconds / small.seconds, growth, "×")
        yield Figure(f"{work}: peak memory", large.megabytes / small.megabytes, growth, "×")


def small_file(harness: Harness) -> Iterator[Result]:
    timing = harness.time_autoc(harness.write("small.auto", families.wide(4)), "--passes=simplify")
    yield Figure("`simplify`, a grammar of 9 rules", timing.seconds, 0.005, "s")


def long_word(harness: Harness) -> Iterator[Result]:
    grammar, word = harness.write("list.auto", families.right_recursive()), harness.write("word", "a" * 500_000)
    timing = harness.time_autoc("run", grammar, "--words-file", word)
    yield Figure("`run`, `S -> a S | ε` on 500,000 symbols", timing.seconds, 1, "s")


def long_text(harness: Harness) -> Iterator[Result]:
    """Each run is under the default limits, and must accept."""
    short, long = (harness.write(f"{count}.json", families.json_text(count << 20)) for count in (1, 10))
    source = (BENCHES / "rules" / "json.auto").read_text(encoding="utf-8")
    for label, lexer, passes in (
        ("`lexer: longest`", "longest", []),
        ("`lexer: greedy`", "greedy", []),
        ("over characters", "none", ["--passes=characters"]),
    ):
        grammar = harness.write("json.auto", source.replace("lexer: longest", f"lexer: {lexer}"))
        small, large = (harness.time_autoc("run", grammar, *passes, "--input", text) for text in (short, long))
        work = f"`run`, 10 MB of JSON, {label}"
        yield Figure(work, large.seconds, 10, "s")
        yield Figure(f"{work}: peak memory", large.megabytes, 1024, " MB")
        yield Figure(f"{work}: time against 1 MB", large.seconds / small.seconds, 10 * LINEAR_SLACK, "×")


def grading(harness: Harness) -> Iterator[Result]:
    model = harness.write("model.auto", submissions.MODEL)
    mixed = submissions.ORDINARY * 2 + submissions.TROUBLED
    for label, answers in (("ordinary", submissions.ORDINARY), ("mixed", mixed)):
        (harness.scratch / label).mkdir()
        drawn = enumerate(submissions.drawn(answers, 300))
        wanted = {str(harness.write(f"{label}/{n}.{ending}", text)): right for n, (ending, text, right) in drawn}
        timing = harness.once([harness.autoc, "grade", model, harness.scratch / label, "--emit=json"], exits=(1,))
        grades = {grade["file"]: grade["status"] for grade in map(json.loads, timing.out.splitlines())}
        wrong = {file: grades.get(file) for file, right in wanted.items() if grades.get(file) not in right}
        require(not wrong, f"wrong grades: {wrong}")
        yield Figure(f"`grade`, 300 {label} submissions", timing.seconds, 60, "s")


def editing(harness: Harness, atis: Subject) -> Iterator[Result]:
    texts = (("ATIS", atis.auto.read_text(encoding="utf-8")), ("5,000 rules on a line each", families.layers(5000)))
    for label, text in texts:
        times = seconds_to_diagnostics([harness.autoc, "lsp"], text, harness.runs, harness.PATIENCE)
        for state, seconds in times.items():
            yield Figure(f"`lsp`, {label}: from an edit that {state} it to diagnostics", seconds, 0.1, "s")


def all_rows(harness: Harness, atis: Subject, commandtalk: Subject, others: Sequence[Subject]) -> dict[str, Row]:
    """Every row by its name, in the order of the tables."""
    rows: dict[str, Row] = {}
    subjects = (atis, commandtalk, *others)
    for name in ("simplify", "cnf"):
        rows |= {f"{name}-{subject.name.lower()}": partial(transform, harness, subject, name) for subject in subjects}
    rows |= {f"run-{subject.name.lower()}": partial(recognise, harness, subject) for subject in subjects}
    for subject in others:
        if subject.source.suffix == ".y":
            rows[f"lalr-{subject.name.lower()}"] = partial(lalr, harness, subject)
            rows[f"lr1-{subject.name.lower()}"] = partial(canonical, harness, subject)
    return rows | {
        "tm-power": partial(machine, harness, "power.auto", "6⁶ on three tapes", ("111111", "111111", "100"), 100),
        "tm-busy-beaver": partial(machine, harness, "busy-beaver-5.auto", "busy beaver 5", ("",), 1),
        "tm-counter": partial(machine, harness, "binary-counter.auto", "25-bit counter", ("0" * 25,), 1 / 1.5),
        "tm-long-runs": partial(long_runs, harness),
        "minimal-dfa": partial(minimal_dfa, harness),
        "sizes-atis": partial(sizes, harness, atis),
        "sizes-commandtalk": partial(sizes, harness, commandtalk),
        "gnf-atis": partial(greibach, harness, atis, fits=False),
        "gnf-commandtalk": partial(greibach, harness, commandtalk, fits=True),
        "joins": partial(joins, harness, atis),
        "blow-ups": partial(blow_ups, harness),
        "chain": partial(chain, harness),
        "pass-time-and-memory": partial(simplify_cost, harness, commandtalk),
        "scaling": partial(scaling, harness, commandtalk),
        "small-file": partial(small_file, harness),
        "long-word": partial(long_word, harness),
        "long-text": partial(long_text, harness),
        "grading": partial(grading, harness),
        "editing": partial(editing, harness, atis),
    }
