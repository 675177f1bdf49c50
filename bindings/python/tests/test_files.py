"""Reading, writing, equality and pickling."""

import copy
import pickle
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, python

import autoc

ignoring_notes = pytest.mark.filterwarnings("ignore::autoc.AutocNote")


@ignoring_notes
@pytest.mark.parametrize(
    ("text", "formats", "accepted", "rejected"),
    [
        ("S -> aSb | ab", "auto json nltk text jflap bison antlr lark gbnf abnf ebnf", "aabb", "aab"),
        ("(a|b)*abb", "auto json jflap regex jflap-re table", "babb", "abba"),
        (
            "tm M { final: f; (p, a) -> (p, a, R); (p, b) -> (f, b, R) }",
            "auto json jflap tmio morphett tmsim",
            "ab",
            "c",
        ),
    ],
)
def test_each_format_reads_back_with_the_same_verdicts(text, formats, accepted, rejected):
    for format in formats.split():
        again = autoc.read(autoc.read(text).write(format), format=format)
        assert (accepted in again, rejected in again) == (True, False), format


@pytest.mark.parametrize("format", ["auto", "json", "jflap", "svg", "dot", "latex", "html"])
def test_it_writes_what_the_command_writes(format):
    Path("g.txt").write_text("S -> aSb | ab")
    assert autoc.load("g.txt").write(format) == python("-m", "autoc", "g.txt", f"--emit={format}").stdout


def test_options_settle_what_is_open():
    assert autoc.read("S -> ab", notation="spaced").alphabet == ("ab",)
    assert autoc.read("S -> ab", notation="compact").alphabet == ("a", "b")
    assert autoc.read("S -> A\nA -> a", start="A", format=None).start == "A"
    assert autoc.read("S -> 猫".encode("gbk"), encoding="gbk").alphabet == ("猫",)
    assert autoc.read("tm M { final: f; (p, *) -> (f, *, S) }", alphabet="xy").alphabet == ("x", "y")


def test_a_document_maps_names_to_items():
    text = 'grammar A { S -> a }\nfa B { final: q; (p, b) -> q }\ntest A { accept "a" }'
    document = autoc.Document.read(text)
    assert {name: type(item) for name, item in document.items()} == {"A": autoc.Grammar, "B": autoc.FiniteAutomaton}
    assert "C" not in document
    assert "test A" in str(document)
    assert "test A" not in str(document["A"])
    assert list(autoc.Document.read(text, item="B")) == ["B"]
    assert autoc.read(text, item="B") == document["B"]
    assert (document["B"].start, document["B"].states, document["B"].finals) == ("p", ("p", "q"), ("q",))


def test_only_a_file_from_the_disk_opens_others():
    Path("folder").mkdir()
    Path("folder/tidy.auto").write_text("pipeline tidy = remove-useless")
    text = 'use "tidy.auto"\ngrammar G { S -> a; U -> b }'
    Path("folder/g.auto").write_text(text)
    assert autoc.Document.load("folder/g.auto").transform("tidy")["G"].nonterminals == ("S",)
    with pytest.raises(autoc.InputError, match=r"tidy\.auto"):
        autoc.Document.read(text, name="folder/g.auto").transform("tidy")


def test_saving_goes_by_the_ending_and_leaves_nothing_half_done():
    machine = autoc.load(EXAMPLES / "anbn.auto")
    machine.save("m.svg")
    with pytest.raises(autoc.InputError):
        machine.save("m.svg", format="nltk")
    with pytest.raises(autoc.InputError, match=r"m\.png"):
        machine.save("m.png")
    with pytest.raises(FileNotFoundError, match="nowhere'"):
        machine.save("nowhere/m.svg")
    assert {it.name: it.read_text(encoding="utf-8") for it in Path().iterdir()} == {"m.svg": machine.write("svg")}


@ignoring_notes
def test_the_modes_of_a_lexer_are_saved_beside_it_and_replace_no_file():
    Path("L.g4").write_text("lexer grammar L;\nOPEN: '<' -> pushMode(IN);\nmode IN;\nCLOSE: '>' -> popMode;\n")
    Path("P.g4").write_text("parser grammar P;\noptions { tokenVocab=L; }\ns: OPEN CLOSE EOF;\n")
    grammar = autoc.load("P.g4")
    grammar.save("Out.g4")
    assert "<>" in autoc.load("Out.g4")
    Path("OutLexer.g4").write_text("mine")
    with pytest.raises(autoc.InputError, match="OutLexer"):
        grammar.save("Out.g4")
    assert Path("OutLexer.g4").read_text() == "mine"


def test_equality_is_of_the_rules_and_not_of_their_order_or_the_language():
    one = autoc.read("grammar A { S -> a S | b }")
    same = autoc.read("/// Docs.\ngrammar B { S -> b | a S }")
    assert one == same
    assert hash(one) == hash(same)
    assert one != autoc.read("grammar A { X -> a X | b }")
    assert one != autoc.read('grammar A { S -> a "S" | b }')
    assert one != str(one)
    assert autoc.read("fa M { final: p; (p, a) -> q }") != autoc.read("fa M { final: q; (p, a) -> q }")
    assert len(set(autoc.Grammar.read('grammar A { S -> S | "S" | "S" }').rules)) == 2


@ignoring_notes
@pytest.mark.filterwarnings("ignore::autoc.AutocWarning")
@pytest.mark.parametrize(
    "path", [*EXAMPLES.glob("*.auto"), *(ROOT / "tests/data/convert").glob("*.g4")], ids=lambda it: it.name
)
def test_a_pickle_holds_all(path):
    document = autoc.Document.load(path)
    assert pickle.loads(pickle.dumps(document)) == document
    for item in document.values():
        again = pickle.loads(pickle.dumps(item))
        assert (again, type(again), str(again)) == (item, type(item), str(item))
        assert autoc.Item.from_dict(item.to_dict()) == item
        assert copy.deepcopy(item) == item


def test_a_pickle_of_this_release_opens():
    state = '{"version":1,"items":[{"kind":"grammar","name":"G","start":"S","rules":[{"lhs":"S","rhs":[{"t":"a"}]}]}]}'
    old = b"\x80\x02cautoc\nGrammar\n)\x81V" + state.encode() + b"\nb."
    assert pickle.loads(old) == autoc.read("S -> a")
    assert b"autoc._" not in pickle.dumps(autoc.read("S -> a"))


def test_results_and_exceptions_are_pickled():
    grammar = autoc.Grammar.read("S -> aSb | ab")
    results = [grammar.run("a"), grammar.compare(grammar), grammar.analyze(), grammar.table(), grammar.rules]
    results += [grammar.parse("aabb").children[1], autoc.grade(grammar, {"1": "S -> a"})]
    assert pickle.loads(pickle.dumps(results)) == results
    for page in grammar.table(), grammar.explain("cnf"):
        assert pickle.loads(pickle.dumps(page)).write("html") == page.write("html")
    with autoc.limits(max_rules=2), pytest.raises(autoc.LimitError) as raised:
        grammar.transform("cnf")
    again = pickle.loads(pickle.dumps(raised.value))
    assert (str(again), again.limit, again.diagnostics) == (str(raised.value), "max_rules", raised.value.diagnostics)
