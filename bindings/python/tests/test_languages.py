"""Words, trees, passes, reports and grades."""

import itertools
import json
import math
import os
import pickle
import re
from pathlib import Path

import pytest
from support import EXAMPLES, python, words_up_to

import autoc

ANBN = autoc.Grammar.read("S -> aSb | ab")
SUMS = autoc.Grammar.read("E -> E + E | n")


@pytest.mark.parametrize("pattern", ["(a|b)*abb", "a*b?a+", "(ab|ba)*"])
def test_membership_and_words_agree_with_re(pattern):
    automaton = autoc.read(pattern)
    matching = [word for word in words_up_to(6) if re.fullmatch(pattern, "".join(word))]
    assert [word for word in words_up_to(6) if word in automaton] == matching
    assert [word for word in words_up_to(6) if "".join(word) in automaton] == matching
    assert list(automaton.words(6)) == matching
    assert all(re.fullmatch(pattern, "".join(it)) for it in itertools.islice(automaton.random_words(), 50))


def test_operators_agree_with_sets():
    first, second = autoc.read("a*b"), autoc.read("(a|b)(a|b)b?").renamed("other")
    a, b = set(first.words(5)), set(second.words(5))
    assert set((first | second).words(5)) == a | b
    assert set((second & first).words(5)) == a & b
    assert set((first + first).words(5)) == {x + y for x in a for y in a if len(x + y) <= 5}
    with pytest.raises(TypeError):
        first | "a"


def test_a_grammar_of_text_agrees_with_json():
    grammar = autoc.Grammar.read("""ebnf Json {
      token NUMBER = /0|[1-9][0-9]*/
      token STRING = /"[a-z ]*"/
      skip / +/
      Value -> NUMBER | STRING | "[" (Value ("," Value)*)? "]" | "{" STRING ":" Value "}"
    }""")
    for text in itertools.islice(grammar.random_words(seed=1), 50):
        json.loads(text)
    assert "[1, 2,]" not in grammar
    assert grammar.parse('{"a b": [12]}').leaves == ("{", '"a b"', ":", "[", "12", "]", "}")


def test_words_are_lazy_and_independent():
    one, other = ANBN.words(), ANBN.words()
    assert [len(next(it)) for it in (one, one, other, one)] == [2, 4, 2, 6]
    draws = [list(itertools.islice(SUMS.random_words(seed=seed), 20)) for seed in (1, 1, 2)]
    assert draws[0] == draws[1] != draws[2]


def test_trees_are_as_many_as_the_catalan_numbers_say():
    for operators in range(7):
        word = "n" + "+n" * operators
        trees = list(SUMS.trees(word))
        assert (
            len(trees)
            == len(set(trees))
            == SUMS.count_trees(word)
            == math.comb(2 * operators, operators) // (operators + 1)
        )
        assert {tree.leaves for tree in trees} == {tuple(word)}
    assert (list(SUMS.trees("n+")), SUMS.count_trees("n+")) == ([], 0)


def test_trees_may_have_no_end_and_counts_no_bound():
    loop = autoc.Grammar.read("S -> S | x")
    assert loop.count_trees("x") == math.inf
    assert len(set(itertools.islice(loop.trees("x"), 20))) == 20
    assert autoc.Grammar.read("S -> S A | S B | ε\nA -> x\nB -> x").count_trees("x" * 15_000) == 2**15_000


def test_a_deep_tree_overflows_no_stack():
    depth = 5000
    tree = ANBN.parse("a" * depth + "b" * depth)
    assert str(tree) == "(S a " * depth + "b)" + " b)" * (depth - 1)
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert tree._repr_svg_() is None
    assert tree.write("dot").count("->") == 3 * depth - 1


def test_a_subtree_is_a_tree():
    subtree = ANBN.parse("aaabbb").children[1]
    assert subtree == ANBN.parse("aabb")
    assert [isinstance(it.symbol, autoc.Nonterminal) for it in subtree.children] == [False, True, False]
    Path("g.txt").write_text("S -> aSb | ab")
    assert subtree.write("svg") == python("-m", "autoc", "run", "g.txt", "aabb", "--emit=svg").stdout
    assert str(autoc.Grammar.read("grammar G { S -> ( S ) | ε }").parse("()")) == '(S "(" (S) ")")'


def test_runs():
    assert ANBN.run("ab")
    assert not ANBN.run("a")
    assert "⇒ a S b" in str(ANBN.run("aabb", trace=True))
    assert autoc.TuringMachine.load(EXAMPLES / "power.auto").run_tapes("11", "11", "100").tapes[2] == "11110"


def test_passes_of_ones_own(capsys, caplog):
    passes = autoc.Document.read("""
        pass drop-units: grammar { remove A -> B if nonterminal(B) }
        pass tell: grammar { show "nullable({X})" if nullable(X) }
    """)
    grammar = autoc.read("S -> A | b\nA -> a | ε")
    assert "a" not in grammar.transform("drop-units", using=passes)
    assert "a" in grammar
    with pytest.raises(autoc.VerificationError, match="changed the language"):
        grammar.transform("drop-units", using=[passes], verify=True)
    with caplog.at_level("INFO", "autoc"):
        grammar.transform("eliminate-unit", verify=True)
    assert "proved equal" in caplog.text
    grammar.transform("tell", using=passes)
    assert "nullable(A)" in capsys.readouterr().out
    assert "c" in grammar.transform("union:with=C", using=autoc.read("S -> c").renamed("C"))


def test_a_worked_solution_is_the_commands():
    Path("g.txt").write_text("S -> aSb | ab")
    solution = ANBN.explain("cnf", textbook=True)
    assert solution.result == ANBN.transform("cnf:method=textbook") != ANBN.transform("cnf")
    command = python("-m", "autoc", "g.txt", "--passes=cnf", "--textbook", "--explain", "--emit=latex")
    assert solution.write("latex") == command.stdout
    assert str(solution).startswith(command.stderr.strip())


def test_comparisons():
    found = autoc.read("S -> aS | a").compare(autoc.read("S -> a | a a"))
    assert (found.verdict, found.word, found.accepted_by) == ("different", ("a", "a", "a"), "first")
    assert "`first` but not by `second`" in str(found)
    with pytest.raises(TypeError, match="verdict"):
        bool(found)
    texts = [autoc.read(f"grammar G {{ token N = /{pattern}/; S -> N }}") for pattern in ("a+", "aa?")]
    assert texts[0].compare(texts[1]).word == "aaa"


def test_a_search_is_not_called_a_proof():
    machine = autoc.read("tm M { final: f; input: a; (p, a) -> (f, a, S) }")
    assert machine.compare(autoc.read("aa*"), max_length=5).verdict == "no-difference-found"
    with autoc.limits(max_steps=0):
        assert machine.compare(autoc.read("aa*"), max_length=3).verdict == "unknown"


def test_the_analysis_of_the_dragon_books_grammar():
    grammar = autoc.Grammar.read("E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id")
    analysis = grammar.analyze()
    assert analysis.nullable == {"E'", "T'"}
    assert (analysis.first["E"], analysis.first["T'"]) == ({"(", "id"}, {"*"})
    assert analysis.follow["F"] == {"+", "*", ")", None}
    assert (analysis.language, analysis.classes["ll1"], analysis.ambiguous) == ("infinite", True, False)
    assert (grammar.table("ll1").conflicts, grammar.table("ll1", "id + id").verdict) == ([], "accept")
    assert autoc.load(EXAMPLES / "palindromes.auto").analyze().deterministic is False


def test_a_grammar_that_is_lalr_but_not_slr():
    grammar = autoc.Grammar.read("S -> L = R | R\nL -> * R | id\nR -> L")
    assert [it["on"] for it in grammar.table("slr").conflicts] == ["="]
    assert grammar.table().conflicts == []
    assert grammar.table().to_dict()["states"] == 10
    assert grammar.table().write("svg").startswith("<svg")


def test_grading_files_texts_and_items():
    Path("right.txt").write_text("X -> ab | aXb")
    Path("wrong.txt").write_bytes("Here is my answer to the exercise:\nS -> ab".encode("utf-16"))
    Path("folder").mkdir()
    grades = autoc.grade(ANBN, [Path("right.txt"), "wrong.txt", "missing.txt", "folder"])
    assert [it.status for it in grades.values()] == ["proved", "different", "unreadable", "unreadable"]
    assert [bool(it) for it in grades.values()] == [True, False, False, False]
    assert grades[Path("wrong.txt")].word == tuple("aabb")
    assert grades["wrong.txt"].diagnostics[0].line == 1
    assert len(grades.write("csv").splitlines()) == 5

    given = {"item": ANBN.transform("cnf"), "path": Path("right.txt"), "text": "right.txt", "huge": b" " * (9 << 20)}
    grades = autoc.grade(ANBN, given, require="cnf")
    assert [it.passed for it in grades.values()] == [True, False, False, False]
    assert (grades["path"].missing, grades["huge"].status) == (("cnf",), "unknown")
    assert grades["text"].status in ("different", "unreadable")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_grading_waits_for_no_pipe():
    os.mkfifo("pipe")
    assert autoc.grade(ANBN, ["pipe"])["pipe"].status == "unreadable"
