"""Threads, processes and Ctrl-C. Work that is not stopped here never ends, so no test races a clock."""

import itertools
import multiprocessing
import operator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support import ENDLESS, python, words_up_to

import autoc

# No thread gives the GIL up by itself here. So the second one runs only once the work has released it, and the
# interrupt that it sends is heard only if the work listens.
INTERRUPTED = f"""
import _thread, math, signal, sys, threading, autoc
signal.signal(signal.SIGINT, signal.default_int_handler)
machine = autoc.read({ENDLESS!r})
grammar = autoc.read("S -> 0S1 | 01")
sys.setswitchinterval(1e6)
with autoc.limits(timeout=math.inf, max_steps=2**63):
    try:
        threading.Timer(0.2, _thread.interrupt_main).start()
        eval(sys.argv[1])
    except KeyboardInterrupt:
        print("interrupted", "01" in grammar)
"""


@pytest.mark.parametrize(
    "call",
    [
        "'' in machine",
        "next(machine.words())",
        "machine.compare(grammar, max_length=100)",
        "autoc.grade(grammar, dict.fromkeys('abc', machine), max_length=100)",
    ],
)
def test_endless_work_releases_the_gil_and_stops_on_ctrl_c(call):
    done = python("-c", INTERRUPTED, call)
    assert done.stdout == "interrupted True\n", done.stderr


def test_threads_share_an_item():
    grammar = autoc.Grammar.read("S -> aSb | bSa | SS | ε")
    words = words_up_to(6)

    def work(_):
        normal = grammar.transform("cnf")
        return [(word in grammar, word in normal) for word in words]

    expected = [(word.count("a") == word.count("b"),) * 2 for word in words]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == [expected] * 8


def test_an_iterator_moves_between_threads():
    words = autoc.read("S -> aSb | ab").words()
    found = []
    for _ in range(3):
        with ThreadPoolExecutor(1) as pool:
            found += [pool.submit(next, words).result(), next(words)]
    assert list(map(len, found)) == [2, 4, 6, 8, 10, 12]


def test_limits_belong_to_their_thread():
    grammar = autoc.read("S -> aSb | ab")

    def in_a_thread_of_its_own():
        with autoc.limits(max_rules=1):
            yield

    block = in_a_thread_of_its_own()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(next, block).result()
        assert isinstance(pool.submit(grammar.transform, "cnf").exception(), autoc.LimitError)
        assert "ab" in grammar.transform("cnf")
        pool.submit(block.close).result()


def test_items_and_errors_cross_to_other_processes():
    grammar = autoc.read("S -> aSb | ab")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(operator.contains, itertools.repeat(grammar), ["ab", "ba"])) == [True, False]
        assert isinstance(pool.submit(autoc.read, "grammar {").exception(), autoc.InputError)
