"""Grammars and machines."""

from __future__ import annotations

import json
import math
import operator
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _core, _limits, _nltk, _pyformlang
from ._diagnostics import Diagnostic, InputError, warn
from ._output import Page, if_possible
from ._results import Analysis, Comparison, Json, Run, Table
from ._source import Source, from_json, pipeline_of, sources
from ._trees import Nonterminal, Rule, Tree, symbol_of

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._document import Document

Word = str | Iterable[str]
T = TypeVar("T")

# The keys of an item's JSON that equality ignores, and those whose order it ignores.
_INCIDENTAL = ("name", "doc", "positions")
_SETS = ("rules", "transitions", "nonterminals", "terminals", "helpers", "final", "states", "input")


def _word(word: Word) -> str | list[str]:
    symbols: list[Any] = list(word) if isinstance(word, Iterable) and not isinstance(word, str) else [word]
    for symbol in symbols:
        if not isinstance(symbol, str):
            raise TypeError(f"a word is a str, or a sequence of them; this has {symbol!r} in it")
        # Half of a surrogate pair is no text, and this says so.
        symbol.encode()
    return word if isinstance(word, str) else symbols


def checked_length(max_length: int | None) -> int | None:
    if max_length is not None and operator.index(max_length) < 0:
        raise ValueError(f"max_length cannot be {max_length}")
    return max_length


class Item(Source):
    """A grammar or a machine. It never changes, so threads may share it.

    A word is a `str`, which is split at white space if it has any, and else into the item's symbols; or it is a
    sequence of symbols. A grammar that has tokens takes a `str` as it is.

    Two items are equal if they have the same header and rules, whatever their own names and the order of the
    rules. `compare` is about their languages.
    """

    @classmethod
    def _of(cls, native: _core.Document, item: str | None = None) -> Self:
        native = native.extract(item)
        [(name, keyword, _)] = native.contents()
        kind = _KINDS[keyword]
        made = kind.__new__(kind)
        if not isinstance(made, cls):
            raise InputError(f"`{name}` is a {kind.__name__}, not a {cls.__name__}")
        made._hold(native)
        return made

    def _hold(self, native: _core.Document) -> None:
        super()._hold(native)
        [(self._name, _, self._rows)] = native.contents()
        self._idle: list[tuple[_limits.Limits, _core.Recognizer]] = []

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Builds an item from the object that stands for it in autoc's JSON."""
        return cls._of(from_json(json.dumps({"version": 1, "items": [dict(data)]}, indent=1), _limits.current()))

    def to_dict(self) -> dict[str, Any]:
        """The object that stands for it in autoc's JSON."""
        data: Json = json.loads(self._json())["items"][0]
        return data

    @property
    def name(self) -> str:
        """Most formats have no names: there a grammar is `G`, a machine `M` and an expression `R`."""
        return self._name

    def renamed(self, name: str) -> Self:
        """The same item under another name."""
        if not name or not isinstance(name, str):
            raise InputError(f"an item cannot be called {name!r}")
        text = json.dumps({"version": 1, "items": [self.to_dict() | {"name": name}]})
        return self._of(from_json(text, _limits.GREATEST))

    @cached_property
    def alphabet(self) -> tuple[str, ...]:
        """The symbols that its words are made of: a grammar's terminals, or a machine's input symbols."""
        return tuple(self._native.symbols()[1])

    @cached_property
    def _data(self) -> Json:
        return self.to_dict()

    def transform(
        self,
        pipeline: str,
        *,
        using: Item | Document | Iterable[Item | Document] = (),
        textbook: bool = False,
        verify: bool = False,
    ) -> Item:
        """Gives what passes, such as `"simplify, gnf:method=textbook"`, make of it.

        `using` offers passes of your own, and items for `with=NAME`. `textbook` has each pass use the textbook's
        method. `verify` raises `VerificationError` if it finds that a pass changed the language, and otherwise tells
        the logger `autoc`, at `INFO`, what it proved or tried.
        """
        return Item._of(self._transformed(pipeline_of(pipeline, using, textbook, verify)))

    def explain(
        self, pipeline: str, *, using: Item | Document | Iterable[Item | Document] = (), textbook: bool = False
    ) -> Solution:
        """Does what `transform` does, and shows the working."""
        return Solution(self, pipeline, sources(using), textbook)

    def _combined(self, operation: str, other: object) -> Item:
        if not isinstance(other, Item):
            return NotImplemented  # type: ignore[no-any-return]
        name = "second" if self.name == "other" else "other"
        return self.transform(f"{operation}:with={name}", using=other.renamed(name))

    def __or__(self, other: Item) -> Item:
        """The union of two languages."""
        return self._combined("union", other)

    def __and__(self, other: Item) -> Item:
        """The intersection of two languages, of which one must be a finite automaton's."""
        return self._combined("intersect", other)

    def __add__(self, other: Item) -> Item:
        """The concatenation of two languages."""
        return self._combined("concat", other)

    def _recognize(self, run: Callable[[_core.Recognizer], T]) -> T:
        """Preparing is done once, and again only for new limits or for a thread that finds the others in use."""
        limits = _limits.current()
        try:
            made_under, recognizer = self._idle.pop()
        except IndexError:
            made_under = None
        if made_under != limits:
            recognizer = _core.Recognizer(self._native, limits)
        result = run(recognizer)
        self._idle.append((limits, recognizer))
        return result

    def __contains__(self, word: Word) -> bool:
        """Whether it accepts `word`. If a limit leaves that unknown, it raises `LimitError`."""
        accepts, unknown = self._recognize(lambda it: it.accepts(_word(word)))
        return accepts if unknown is None else bool(Run(unknown, ""))

    def _run(self, words: Iterable[Word], *, are_tapes: bool = False, trees: int = 0, count: bool = False) -> Run:
        given = [_word(word) for word in words]
        return Run(*self._recognize(lambda it: it.run(given, are_tapes, trees, count)))

    def run(self, word: Word, *, trace: bool = False) -> Run:
        """Says whether it accepts `word`, and why. `trace` adds a derivation, or a machine's configurations."""
        return self._run([word], trees=int(trace))

    def words(self, max_length: int | None = None) -> Iterator[tuple[str, ...] | str]:
        """Yields each word as a tuple of symbols, shortest first. If the item has tokens, a word is a `str`.

        Words are found as they are asked for, and each has the timeout to itself.
        """
        return self._words(checked_length(max_length), None, _limits.current())

    def random_words(
        self, max_length: int | None = None, *, seed: int | None = None
    ) -> Iterator[tuple[str, ...] | str]:
        """Yields random words for ever, which may repeat. By default they are at most 20 longer than the shortest."""
        seed = random.getrandbits(64) if seed is None else seed % 2**64
        return self._words(checked_length(max_length), seed, _limits.current())

    def _words(
        self, max_length: int | None, seed: int | None, limits: _limits.Limits
    ) -> Iterator[tuple[str, ...] | str]:
        words = _core.Words(self._native, max_length, seed, limits)
        while (word := words.next()) is not None:
            yield word if isinstance(word, str) else tuple(word)

    def compare(self, other: Item, *, max_length: int | None = None, explain: bool = False) -> Comparison:
        """Proves that two items have one language, or looks for a word that only one accepts. Kinds may differ.

        Where there is no proof, every word up to `max_length` is tried. `explain` writes a proof out.
        """
        if not isinstance(other, Item):
            raise TypeError(f"an item is compared with another, as from autoc.read(), not with {type(other).__name__}")
        # The report tells them apart by name.
        first, second = (self.renamed("first"), other.renamed("second")) if self.name == other.name else (self, other)
        found, is_inconclusive = first._native.compare(
            second._native, checked_length(max_length), explain, _limits.current()
        )
        return Comparison(*found, is_inconclusive)

    def analyze(self, *, max_length: int | None = None, all: bool = False) -> Analysis:
        """Finds its properties; for a grammar also FIRST, FOLLOW, its LL and LR classes, and any ambiguity.

        The search for an ambiguous word goes on to `max_length`. With `all` no list in the text is cut short.
        """
        return Analysis(partial(self._analysis, checked_length(max_length), all))

    def _analysis(self, max_length: int | None, all: bool, formats: list[str], limits: _limits.Limits) -> list[str]:
        return self._native.analyze(max_length, all, formats, limits)

    def to_pyformlang(self) -> Any:
        """Gives pyformlang's `CFG`, `PDA`, `EpsilonNFA` or `DeterministicFiniteAutomaton` of the same language.

        pyformlang's PDAs do not say how they accept. The result accepts as this does.
        """
        return _pyformlang.build(self._without_tokens("pyformlang"), self.alphabet)

    def _without_tokens(self, library: str) -> Json:
        if self._data.get("tokens") or "lexer" in self._data:
            warn(Diagnostic("note", f"{library} has no lexer, so its words are the terminals of `{self.name}`"))
        return self._data

    @cached_property
    def _key(self) -> str:
        data = {key: value for key, value in self.to_dict().items() if key not in _INCIDENTAL}
        data |= {key: sorted(map(json.dumps, data[key])) for key in _SETS if data.get(key)}
        return json.dumps(data, sort_keys=True)

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Item) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        noun = "rule" if isinstance(self, Grammar) else "move"
        return f"<{type(self).__name__} {self.name}: {self._rows:,} {noun}{'' if self._rows == 1 else 's'}>"

    def _repr_svg_(self) -> str | None:
        return if_possible(lambda: self.write("svg"))


class Grammar(Item):
    """A context-free grammar."""

    @property
    def start(self) -> Nonterminal:
        """The start symbol."""
        return Nonterminal(self._data["start"])

    @cached_property
    def nonterminals(self) -> tuple[Nonterminal, ...]:
        """Those with rules, in order, then the others. The terminals are in `alphabet`."""
        return tuple(map(Nonterminal, self._native.symbols()[0]))

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """The rules, in order."""
        return tuple(Rule(Nonterminal(it["lhs"]), tuple(map(symbol_of, it["rhs"]))) for it in self._data["rules"])

    def parse(self, word: Word) -> Tree:
        """A parse tree of `word`. If it has none, `InputError` says where the parser was stuck."""
        run = self._run([word], trees=1)
        if not run:
            raise InputError(str(run).removeprefix("reject "))
        return _trees_in(run)[0]

    def trees(self, word: Word) -> Iterator[Tree]:
        """Yields each parse tree of `word`. There may be none, or no end of them."""
        return self._trees(_word(word))

    def _trees(self, word: Word) -> Iterator[Tree]:
        seen: set[Tree] = set()
        wanted = 2
        while True:
            found = _trees_in(self._run([word], trees=wanted))
            yield from (tree for tree in found if tree not in seen)
            if len(found) < wanted:
                return
            seen.update(found)
            wanted *= 4

    def count_trees(self, word: Word) -> int | float:
        """The exact number of parse trees of `word`, or `math.inf`."""
        count = _complete(self._run([word], count=True)).get("trees", "0")
        # `int` refuses a str of more than 4,300 digits.
        return math.inf if count == "infinite" else int(Decimal(count))

    def table(
        self,
        method: Literal["ll1", "lr0", "slr", "lalr", "lr1", "cyk"] = "lalr",
        word: Word | None = None,
        *,
        all: bool = False,
    ) -> Table:
        """Builds a parse table, explains its conflicts, and parses any `word` with it. CYK needs one.

        With `all` even a large table is shown, and more work goes into the examples of conflicts.
        """
        return Table(partial(self._table, method, None if word is None else _word(word), all))

    def _table(
        self, method: str, word: str | list[str] | None, all: bool, formats: list[str], limits: _limits.Limits
    ) -> list[str]:
        return self._native.table(method, word, all, formats, limits)

    def to_nltk(self) -> Any:
        """Gives an `nltk.CFG` with the same rules and names."""
        return _nltk.build(self._without_tokens("NLTK"))


def _complete(run: Run) -> Json:
    if run.verdict == "unknown" or "limit" in run._data:
        raise run._limit_error()
    return run._data


def _trees_in(run: Run) -> list[Tree]:
    data = _complete(run)
    return [Tree._of(it["tree"]) for it in [data, *data.get("other_trees", [])] if "tree" in it]


class _Machine(Item):
    @property
    def start(self) -> str:
        """The start state."""
        return str(self._data["start"])

    @cached_property
    def states(self) -> tuple[str, ...]:
        """Every state, the start state first. The moves are in `to_dict()["transitions"]`."""
        return tuple(self._native.symbols()[0])

    @property
    def finals(self) -> tuple[str, ...]:
        """The final states."""
        return tuple(self._data.get("final", ()))


class PushdownAutomaton(_Machine):
    """A pushdown automaton, whose moves read, pop and push sequences of any length."""


class FiniteAutomaton(PushdownAutomaton):
    """A pushdown automaton that has no stack. A regular expression is read as one."""


class TuringMachine(_Machine):
    """A Turing machine, with one tape or several."""

    def run_tapes(self, *tapes: Word, trace: bool = False) -> Run:
        """Runs it with `tapes` on its first tapes, and the others blank. They may hold any of its symbols."""
        return self._run(tapes, are_tapes=True, trees=int(trace))


_KINDS: dict[str, type[Item]] = {
    "grammar": Grammar,
    "fa": FiniteAutomaton,
    "pda": PushdownAutomaton,
    "tm": TuringMachine,
}


class Solution(Page):
    """A worked solution: each pass's working, and the item that is its `result`."""

    def __init__(self, _item: Item, _pipeline: str, _using: list[Source], _textbook: bool) -> None:
        self._item = _item
        self._pipeline = (_pipeline, _using, _textbook, False)
        self._limits = _limits.current()
        native, self._working = _item._native.transform(pipeline_of(*self._pipeline), True, self._limits)
        self.result = Item._of(native)

    def write(self, format: str = "text") -> str:
        """All of it, as `text`, `html` or `latex`."""
        if format == "text":
            return f"{self._working}\n"
        limits = self._limits.changed_by(_limits.current())
        return self._item._native.worked_solution(pipeline_of(*self._pipeline), format, limits)

    def __str__(self) -> str:
        return self.write().rstrip()

    def __repr__(self) -> str:
        return f"<Solution: {self._pipeline[0]} on {self._item.name}>"


def from_nltk(grammar: Any) -> Grammar:
    """Takes an `nltk.CFG`. The probabilities of a `PCFG` are dropped."""
    return Grammar.from_dict(_nltk.describe(grammar))


def from_pyformlang(source: Any, *, accept: Literal["final-state", "empty-stack", "both"] | None = None) -> Item:
    """Takes pyformlang's `CFG`, `PDA`, `Regex` or any of its finite automata.

    `accept` says how a PDA accepts: by default by final state if it has one, and else by empty stack.
    """
    return Item.from_dict(_pyformlang.describe(source, accept))
