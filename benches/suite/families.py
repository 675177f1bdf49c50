"""Generated inputs on which the textbook's algorithms blow up, as `.auto` text."""

import json
from collections.abc import Iterable


def _item(kind: str, lines: Iterable[str]) -> str:
    return f"{kind} Generated {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def wide(width: int) -> str:
    """One body of many nullable symbols."""
    body = " ".join(f"A{n}" for n in range(width))
    return _item("grammar", [f"S -> {body}", *(f"A{n} -> a{n} | ε" for n in range(width))])


def ladder(rungs: int) -> str:
    """Left recursion through many nonterminals, with two ways from each to the next."""
    return _item("grammar", [*(f"A{n} -> A{n + 1} a | A{n + 1} b" for n in range(rungs)), f"A{rungs} -> A0 c | d"])


def chain(links: int) -> str:
    """Nothing but unit rules."""
    return _item("grammar", [*(f"A{n} -> A{n + 1}" for n in range(links)), f"A{links} -> a"])


def layers(rules: int) -> str:
    """Like a programming language's grammar: two rules for each level of operators, each on a line of its own."""
    levels = rules // 2 - 1
    pairs = ((f"Level{n} -> Level{n} op{n} Level{n + 1}", f"Level{n} -> Level{n + 1}") for n in range(levels))
    last = (f"Level{levels} -> ( Level0 )", f"Level{levels} -> id")
    return _item("grammar", [line for pair in (*pairs, last) for line in pair])


def long_push(states: int, pushed: int) -> str:
    """A PDA that can pop each symbol of a long push from any state into any other."""
    pops = (f"(q{p}, a, X) -> (q{q}, ε)" for p in range(states) for q in range(states))
    return _item("pda", ["start: q0", "stack: Z", f"(q0, b, Z) -> (q0, {' '.join('X' * pushed)})", *pops])


def right_recursive() -> str:
    """Quadratic for a plain Earley parser."""
    return _item("grammar", ["S -> a S | ε"])


def nth_from_end(n: int) -> str:
    """The words whose nth symbol from the end is an a. The minimal DFA has 2ⁿ states."""
    moves = (f"(q{state}, {symbol}) -> q{state + 1}" for state in range(1, n) for symbol in "ab")
    return _item("fa", ["start: q0", f"final: q{n}", "(q0, a) -> q0 | q1", "(q0, b) -> q0", *moves])


def json_text(size: int) -> str:
    """An array of small records, of at least `size` bytes."""
    records: list[str] = []
    while size > 0:
        number = len(records)
        record = {"id": number, "name": f"user {number}", "tags": ["a", "b\n"][: number % 3], "score": number / 7}
        records.append(json.dumps(record | {"active": number % 2 == 0, "home": {"x": -1.5e10, "y": None}}))
        size -= len(records[-1])
    return "[" + ",\n".join(records) + "]"
