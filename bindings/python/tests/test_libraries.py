"""Conversion to and from NLTK and pyformlang, judged by their own verdicts."""

import nltk
import pytest
from pyformlang.cfg import CFG, Production, Terminal, Variable
from pyformlang.finite_automaton import DeterministicFiniteAutomaton, EpsilonNFA
from pyformlang.pda import PDA
from pyformlang.regular_expression import Regex
from support import EXAMPLES, random_grammar, random_machine, words_up_to

import autoc

WORDS = words_up_to(4)
ENGLISH = nltk.CFG.fromstring("""
    S -> NP VP
    NP -> 'cats' | 'fish' | NP PP
    VP -> 'fish' | 'eat' NP | VP PP
    PP -> 'with' NP
""")


def accepted(accepts):
    return [word for word in WORDS if accepts(word)]


def test_trees_are_those_of_nltks_parser():
    grammar = autoc.from_nltk(ENGLISH)
    assert grammar.to_nltk().productions() == ENGLISH.productions()
    parser = nltk.ChartParser(ENGLISH)
    sentences = [*words_up_to(3, grammar.alphabet), ("cats", "eat", "fish", *["with", "cats"] * 3)]
    for sentence in sentences:
        theirs = sorted(parser.parse(sentence))
        assert sorted(it.to_nltk() for it in grammar.trees(sentence)) == theirs
        assert sorted(nltk.Tree.fromstring(str(it)) for it in grammar.trees(sentence)) == theirs
    assert len(theirs) == 14


@pytest.mark.parametrize("seed", range(30))
def test_a_grammar_keeps_its_language(seed):
    grammar = random_grammar(seed)
    ours = accepted(grammar.__contains__)
    assert accepted(grammar.to_pyformlang().contains) == ours
    assert accepted(autoc.from_pyformlang(grammar.to_pyformlang()).__contains__) == ours
    assert autoc.from_nltk(grammar.to_nltk()) == grammar


@pytest.mark.parametrize("seed", range(30))
def test_a_finite_automaton_keeps_its_language(seed):
    automaton = random_machine(seed)
    ours = accepted(automaton.__contains__)
    theirs = automaton.to_pyformlang()
    assert accepted(theirs.accepts) == ours
    assert accepted(autoc.from_pyformlang(theirs.to_deterministic()).__contains__) == ours
    minimal = automaton.transform("minimize").to_pyformlang()
    assert isinstance(minimal, DeterministicFiniteAutomaton)
    assert accepted(minimal.accepts) == ours


@pytest.mark.parametrize("accept", ["final-state", "empty-stack", "both"])
@pytest.mark.parametrize("seed", range(10))
def test_a_pda_keeps_its_language(seed, accept):
    pda = random_machine(seed, stack=["X", "epsilon"], accept=accept)
    ours = accepted(pda.__contains__)
    theirs = pda.to_pyformlang()
    if not isinstance(pda, autoc.FiniteAutomaton):
        assert accepted(theirs.to_cfg().contains) == ours
    assert accepted(autoc.from_pyformlang(theirs).__contains__) == ours


def test_a_pda_in_pyformlangs_own_form_goes_out_as_it_is():
    theirs = PDA(start_state=0, start_stack_symbol="Z", final_states={1})
    theirs.add_transitions([(0, "a", "Z", 1, ["Z"]), (1, "b", "Z", 2, []), (1, "epsilon", "Z", 0, ["Z"])])
    ours = autoc.from_pyformlang(theirs)
    assert accepted(ours.__contains__) == accepted(theirs.to_empty_stack().to_cfg().contains) != []
    assert autoc.from_pyformlang(ours.to_pyformlang()) == ours
    assert list(autoc.from_pyformlang(theirs, accept="empty-stack").words(3)) == [("a", "b"), ("a", "a", "b")]
    of_grammar = CFG.from_text("S -> a S b | $").to_pda()
    assert list(autoc.from_pyformlang(of_grammar).words(4)) == [(), ("a", "b"), ("a", "a", "b", "b")]


def test_what_pyformlang_allows_comes_in():
    automaton = EpsilonNFA()
    automaton.add_transitions([(1, 0, "end"), ("1", 1, "end")])
    automaton.add_final_state("end")
    assert list(autoc.from_pyformlang(automaton).words()) == []
    automaton.add_start_state(1)
    assert list(autoc.from_pyformlang(automaton).words()) == [("0",)]
    automaton.add_start_state("1")
    assert list(autoc.from_pyformlang(automaton).words()) == [("0",), ("1",)]
    assert autoc.from_pyformlang(Regex("(a|b)* a")).compare(autoc.read("(b*a)+")).verdict == "proved"
    assert list(autoc.from_pyformlang(CFG()).words()) == []


def test_probabilities_are_dropped():
    assert autoc.from_nltk(nltk.PCFG.fromstring("S -> 'a' [0.5] | 'b' [0.5]")) == autoc.read("S -> a | b")


def test_tokens_are_left_behind_with_a_note():
    with pytest.warns(autoc.AutocNote, match="no lexer"):
        assert autoc.Grammar.read("grammar G { token N = /[0-9]+/; S -> N }").to_nltk().productions()[0].rhs() == ("N",)


def test_what_would_change_the_language_is_refused():
    alike = CFG(start_symbol="S", productions={Production(Variable("S"), [Terminal(1), Terminal("1")])})
    for convert, said in [
        (autoc.read('grammar G { S -> "epsilon" }').to_pyformlang, "empty word"),
        (autoc.load(EXAMPLES / "flip.auto").to_pyformlang, "no Turing machines"),
        (lambda: autoc.from_pyformlang(alike), "as another does"),
        (lambda: autoc.from_nltk(nltk.grammar.FeatureGrammar.fromstring("S[n=?n] -> 'a'")), "feature"),
    ]:
        with pytest.raises(autoc.InputError, match=said):
            convert()
