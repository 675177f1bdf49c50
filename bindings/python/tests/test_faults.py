"""Exceptions, warnings and limits."""

import contextlib
import inspect
import pickle
import re
from pathlib import Path

import pytest
from support import ENDLESS, python

import autoc

ANBN = autoc.Grammar.read("S -> aSb | ab")


def test_an_error_carries_its_diagnostics():
    with pytest.raises(ValueError, match="S => a") as raised:
        autoc.read("grammar G {\n  S => a\n}", name="g.auto")
    fault = raised.value.diagnostics[0]
    assert (fault.severity, fault.file, fault.line, fault.column) == ("error", "g.auto", 2, 5)
    assert str(raised.value).startswith(fault.message)


@pytest.mark.parametrize(
    ("call", "kind", "said"),
    [
        (lambda: autoc.read("grammar A { S -> a }\ngrammar B { S -> b }"), autoc.InputError, "`A`, `B` with item="),
        (lambda: autoc.read("S -> a", format="svg"), autoc.InputError, "use one of auto, json"),
        (lambda: autoc.read("S -> a", notaton="bnf"), autoc.InputError, "did you mean `notation`"),
        (lambda: autoc.read(Path("g.auto")), TypeError, "load"),
        (lambda: autoc.load("missing.auto"), FileNotFoundError, "missing.auto"),
        (lambda: autoc.Grammar("S -> a"), TypeError, r"Grammar\.read"),
        (lambda: autoc.Grammar.read("a*"), autoc.InputError, "a FiniteAutomaton, not a Grammar"),
        (lambda: autoc.Item.from_dict({"kind": "grammar"}), autoc.InputError, "`name`"),
        (lambda: ANBN.write("jflp"), autoc.InputError, "did you mean `jflap`"),
        (lambda: ANBN.transform("cfg-to-pda, cnf"), autoc.InputError, r'transform\("cfg-to-pda,pda-to-cfg,cnf"\)'),
        (lambda: ANBN.transform("mine"), autoc.InputError, "using="),
        (lambda: ANBN.transform("mine", using="mine.auto"), TypeError, r"Document\.load"),
        (lambda: ANBN.compare("S -> a"), TypeError, "autoc.read"),
        (lambda: ANBN.parse("aab"), autoc.InputError, "expected `b`"),
        (lambda: ANBN.table("lr2"), autoc.InputError, "lr1"),
        (lambda: ANBN.words(-1), ValueError, "max_length"),
        (lambda: b"ab" in ANBN, TypeError, "a word is a str"),
        (lambda: "\ud800" in ANBN, UnicodeError, "surrogates"),
        (lambda: ANBN.transform(["cnf"]), TypeError, "a pipeline is a str"),
        (lambda: ANBN.renamed(""), autoc.InputError, "cannot be called"),
        (lambda: None in ANBN, TypeError, "a word is a str"),
        (lambda: autoc.grade(ANBN, "class"), TypeError, "iterdir"),
        (lambda: autoc.grade(ANBN, [], require=["cfn"]), autoc.InputError, "require= takes"),
        (lambda: autoc.limits(timeout=float("nan")).__enter__(), ValueError, "timeout"),
        (lambda: autoc.limits(max_depth=10**6).__enter__(), ValueError, "max_depth"),
    ],
)
def test_a_mistake_is_told_its_mend(call, kind, said):
    with pytest.raises(kind, match=said):
        call()


def test_a_warning_points_at_the_callers_line_and_at_the_source():
    with pytest.warns(autoc.AutocWarning, match="`T`") as caught:
        autoc.read("grammar G {\n  S -> a | T\n}")
    assert caught[0].filename == __file__
    assert pickle.loads(pickle.dumps(caught[0].message)).diagnostic.line == 2


def test_what_is_assumed_is_a_note():
    with pytest.warns(autoc.AutocNote, match="also splits"):
        assert "aa" in autoc.read('grammar G { S -> "aa" | a a }')


def test_a_files_name_is_not_silently_read_as_an_expression():
    with pytest.warns(autoc.AutocWarning, match="load"), contextlib.suppress(autoc.InputError):
        autoc.read("g.auto")


def test_check_lists_and_does_not_warn():
    [found] = autoc.read("grammar G {\n  S -> a\n  U -> b\n}").check()
    assert (found.message, found.line) == ("the nonterminal `U` is useless", 3)
    assert 'transform("remove-useless")' in found.help[0]


def test_an_unknown_verdict_is_never_taken_for_a_rejection():
    machine = autoc.read("tm M { final: f; (p, a) -> (p, a, R); (p, _) -> (f, _, S) }")
    with autoc.limits(max_steps=2):
        run = machine.run("aaaa")
        assert run.verdict == "unknown"
        for ask in (lambda: bool(run), lambda: "aaaa" in machine):
            with pytest.raises(autoc.LimitError, match=r"autoc\.limits\(max_steps") as raised:
                ask()
            assert raised.value.limit == "max_steps"
        with autoc.limits(max_rules=100):
            assert machine.run("aaaa").verdict == "unknown"
    assert "aaaa" in machine


def test_the_timeout_ends_what_would_not_end():
    machine = autoc.read(ENDLESS)
    with autoc.limits(timeout=0.01), pytest.raises(autoc.LimitError) as raised:
        bool(machine.run(""))
    assert raised.value.limit == "timeout"


def test_a_large_file_is_refused():
    Path("big.txt").write_bytes(b"S -> a" + b" " * (3 << 20))
    with autoc.limits(max_file_size=1), pytest.raises(autoc.LimitError, match="1 MB") as raised:
        autoc.load("big.txt")
    assert raised.value.limit == "max_file_size"


def test_the_limit_on_pictures_holds_when_they_are_drawn():
    for drawn in autoc.read("(a|b)*abb"), ANBN.parse("a" * 30 + "b" * 30), ANBN.table():
        with autoc.limits(max_picture=1), pytest.raises(autoc.LimitError, match=r"limits\(max_picture") as raised:
            drawn.write("svg")
        assert raised.value.limit == "max_picture"
        assert drawn.write("svg").startswith("<svg")


def test_each_limit_of_the_command_has_its_keyword():
    flags = re.findall(r"(?m)^ +--([a-z-]+)", python("-m", "autoc", "--help").stdout.partition("Limits:")[2])
    assert {flag.replace("-", "_") for flag in flags} == set(inspect.signature(autoc.limits).parameters)
