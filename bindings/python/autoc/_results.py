"""What runs, comparisons, analyses and tables give. Each holds the JSON and the text that the command prints."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

from . import _limits
from ._diagnostics import LimitError, in_python
from ._output import Page, Printed

Json = dict[str, Any]


class Result(Printed):
    def __init__(self, _json: str, _text: str) -> None:
        self._json = _json
        self._text = _text

    def to_dict(self) -> Json:
        """All of it, as the command prints it under `--emit=json`."""
        data: Json = json.loads(self._json)
        return data

    @cached_property
    def _data(self) -> Json:
        return self.to_dict()

    def __str__(self) -> str:
        return self._text.rstrip()

    def __repr__(self) -> str:
        first_line = self._text.partition("\n")[0]
        return f"<{type(self).__name__} {first_line}>"

    def __eq__(self, other: object) -> bool:
        return self._json == other._json if isinstance(other, type(self)) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json)


class Run(Result):
    """What an item did with a word. It is true if the word was accepted."""

    @property
    def verdict(self) -> Literal["accept", "reject", "unknown"]:
        """`unknown` if a limit was reached first. To take that for true or false raises `LimitError`."""
        verdict: Literal["accept", "reject", "unknown"] = self._data["verdict"]
        return verdict

    @property
    def reason(self) -> str | None:
        """Why the word is rejected, why that is not known, or how a Turing machine ended."""
        reason: str | None = self._data.get("reason")
        return in_python(reason) if reason and "limit" in self._data else reason

    @property
    def tapes(self) -> tuple[str, ...]:
        """What a Turing machine left on each tape, without outer blanks. Other items have none."""
        return tuple(self._data.get("tapes", ()))

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise self._limit_error()
        return self.verdict == "accept"

    def _limit_error(self) -> LimitError:
        flag = self._data.get("limit")
        return LimitError(self.reason or "there is no verdict", limit=flag and flag[2:].replace("-", "_"))


class Comparison(Result):
    """What was proved of two languages, or a word that tells them apart."""

    def __init__(self, _json: str, _text: str, _is_inconclusive: bool) -> None:
        super().__init__(_json, _text)
        self._is_inconclusive = _is_inconclusive

    @property
    def verdict(self) -> Literal["proved", "different", "no-difference-found", "unknown"]:
        """`no-difference-found` is no proof. `unknown` means that limits left too many words undecided."""
        if self._data["verdict"] == "different":
            return "different"
        if self._data["proved"]:
            return "proved"
        return "unknown" if self._is_inconclusive else "no-difference-found"

    @property
    def word(self) -> tuple[str, ...] | str | None:
        """A word that only one of them accepts, if one was found. It is a `str` if either has tokens."""
        return self._data.get("text", tuple(self._data["word"])) if "word" in self._data else None

    @property
    def accepted_by(self) -> Literal["first", "second"] | None:
        """Which accepts `word`. The `first` is the one whose `compare` was called."""
        return self._data.get("accepted_by")

    def __bool__(self) -> bool:
        raise TypeError("a comparison is neither true nor false, since equality is undecidable: look at its `verdict`")


class _Report(Result, Page):
    """The facade's report borrows its item, so it is made again for a page."""

    def __init__(self, _make: Callable[[list[str], _limits.Limits], list[str]]) -> None:
        self._limits = _limits.current()
        super().__init__(*_make(["json", "text"], self._limits))
        self._make = _make

    def write(self, format: str = "text") -> str:
        """All of it, as `text`, `json`, `html` or `latex`. An LR table's automaton is drawn as `svg` or `dot`."""
        kept = {"json": self._json, "text": self._text}.get(format)
        return kept or self._make([format], self._limits.changed_by(_limits.current()))[0]


class Analysis(_Report):
    """All that the analyses know of an item. What does not apply to its kind is empty, or `None`."""

    @property
    def language(self) -> Literal["empty", "finite", "infinite"] | None:
        """How large the language is, unless the item is a Turing machine."""
        return self._data.get("language")

    @property
    def properties(self) -> dict[str, bool]:
        """Whether it is in each form, such as `cnf`."""
        return dict(self._data["properties"])

    @property
    def classes(self) -> dict[str, bool | None]:
        """Whether a grammar is `ll1`, `lr0`, `slr`, `lalr` and `lr1`. `None` is unknown."""
        return dict(self._data.get("classes") or {})

    @property
    def ambiguous(self) -> bool | None:
        """Whether a grammar is ambiguous. Either answer is proved, and `None` is unknown."""
        return (self._data.get("ambiguity") or {}).get("ambiguous")

    @property
    def deterministic(self) -> bool | None:
        """Whether a machine never has a choice."""
        return self._data.get("deterministic")

    @property
    def nullable(self) -> frozenset[str]:
        """The nonterminals that derive ε."""
        return frozenset(self._data.get("nullable", ()))

    @cached_property
    def first(self) -> dict[str, frozenset[str]]:
        """The terminals that each nonterminal can start with. For ε, see `nullable`."""
        return {name: frozenset(terminals) for name, terminals in self._data.get("first", {}).items()}

    @cached_property
    def follow(self) -> dict[str, frozenset[str | None]]:
        """The terminals that can come after each nonterminal. `None` is the end of the input."""
        return {name: frozenset(terminals) for name, terminals in self._data.get("follow", {}).items()}


class Table(_Report):
    """A parse table, with its conflicts and its parser's steps on any word."""

    @property
    def conflicts(self) -> list[Json]:
        """Each conflict that precedence does not settle, with its `kind`, `rules`, `cause` and `example`."""
        conflicts: list[Json] = self.to_dict()["conflicts"]
        return conflicts

    @property
    def verdict(self) -> Literal["accept", "reject"] | None:
        """What the table's parser made of the word, if there was one."""
        return self._data.get("verdict")
