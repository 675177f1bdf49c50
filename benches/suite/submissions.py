"""Answers to an exercise on balanced parentheses, with the status that each must get."""

import random
from collections.abc import Iterator

MODEL = "grammar Model { S -> a S b S | ε }"
PASS = ("proved", "no-difference-found")

Answer = tuple[str, str, tuple[str, ...]]
"""A file's ending, its text, and the statuses that are right for it. `X` and `Y` stand for names."""

ORDINARY: tuple[Answer, ...] = (
    ("txt", "X -> aXbX | ε", PASS),
    ("txt", "X -> XX | aXb | ε", PASS),
    ("txt", "This is my answer to the exercise.\nX -> YX | ε\nY -> aXb", PASS),
    ("bnf", "<X> ::= <X> a <X> b | ε", PASS),
    ("auto", "ebnf G { X -> (a X b)* }", PASS),
    ("auto", "pda M { stack: X; (p, a, ε) -> (p, Y); (p, b, Y) -> (p, ε); (p, ε, X) -> (q, ε) }", PASS),
    ("txt", "X -> aXb | ε", ("different",)),
    ("txt", "X -> aXbX | ab", ("different",)),
    ("txt", "X -> aXbX | bXaX | ε", ("different",)),
    ("auto", "fa M { final: X; (X, a) -> Y; (Y, b) -> X }", ("different",)),
)

TROUBLED: tuple[Answer, ...] = (
    ("auto", "grammar G { X => a X b", ("unreadable",)),
    ("jff", "<structure><type>pda</type><automaton>", ("unreadable",)),
    ("txt", "", ("unreadable",)),
    ("auto", "grammar G { X -> a X b X | ε }\npass p: grammar { add A -> x.. x.. if A -> x.. }", PASS),
    # It counts for ever, with no pattern that could prove it.
    (
        "auto",
        "tm M { input: a b; final: f; (X, 1) -> (X, 0, L); (X, *) -> (Y, 1, R)\n"
        "(Y, _) -> (X, _, L); (Y, *) -> (Y, *, R) }",
        ("unknown",),
    ),
)


def drawn(answers: tuple[Answer, ...], count: int) -> Iterator[Answer]:
    """Each of the answers in turn, under seeded names."""
    names = random.Random(0)
    for number in range(count):
        ending, text, statuses = answers[number % len(answers)]
        first, second = names.sample("ABCDPQSTUV", 2)
        yield ending, text.replace("X", first).replace("Y", second), statuses
