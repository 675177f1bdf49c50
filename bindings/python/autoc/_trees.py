"""Symbols, rules and parse trees."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _core, _limits
from ._output import Writable, if_possible


class Nonterminal(str):
    """The name of a nonterminal. A terminal is a plain `str`, and may have the same name."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"Nonterminal({str(self)!r})"


def symbol_of(data: dict[str, Any]) -> str:
    return Nonterminal(data["n"]) if "n" in data else data["t"]


def _spelled(text: str) -> str:
    return text if re.fullmatch(r'[^\s()"]+', text) and text.isprintable() else json.dumps(text, ensure_ascii=False)


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule of a `Grammar`. The body of an ε-rule is empty."""

    head: Nonterminal
    body: tuple[str, ...]

    def _key(self) -> object:
        return self.head, self.body, tuple(isinstance(symbol, Nonterminal) for symbol in self.body)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Rule) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        body = " ".join(symbol if isinstance(symbol, Nonterminal) else repr(symbol) for symbol in self.body)
        return f"{self.head} -> {body or 'ε'}"


class _Node(NamedTuple):
    name: str
    is_nonterminal: bool
    text: str | None
    size: int
    """The nodes of its subtree, which follow it."""


class Tree(Writable):
    """A parse tree, or any node of one. `str` gives it in brackets.

    The nodes are kept flat, in preorder, so that no depth overflows the stack.
    """

    def __init__(self, _nodes: Sequence[_Node], _root: int = 0) -> None:
        self._all = _nodes
        self._root = _root

    @classmethod
    def _of(cls, nodes: list[dict[str, Any]]) -> Tree:
        sizes = [1] * len(nodes)
        for place in range(len(nodes) - 1, 0, -1):
            sizes[nodes[place]["parent"]] += sizes[place]
        pairs = zip(nodes, sizes, strict=True)
        return cls(tuple(_Node(it.get("n") or it["t"], "n" in it, it.get("text"), size) for it, size in pairs))

    @property
    def _nodes(self) -> Sequence[_Node]:
        return self._all[self._root : self._root + self._all[self._root].size]

    def _parents(self) -> list[int | None]:
        parents: list[int | None] = []
        path: list[tuple[int, int]] = []
        for place, node in enumerate(self._nodes):
            while path and path[-1][1] <= place:
                path.pop()
            parents.append(path[-1][0] if path else None)
            path.append((place, place + node.size))
        return parents

    @property
    def symbol(self) -> str:
        """A `Nonterminal`, or at a leaf a terminal."""
        node = self._all[self._root]
        return Nonterminal(node.name) if node.is_nonterminal else node.name

    @property
    def children(self) -> tuple[Tree, ...]:
        """A terminal has none, and nor has a nonterminal that derives ε in one step."""
        children = []
        place = self._root + 1
        while place < self._root + self._all[self._root].size:
            children.append(Tree(self._all, place))
            place += self._all[place].size
        return tuple(children)

    @property
    def leaves(self) -> tuple[str, ...]:
        """The terminals below it, in order. If the grammar has tokens, the piece of text that each stands for."""
        return tuple(_leaf(node) for node in self._nodes if not node.is_nonterminal)

    def write(self, format: str = "svg") -> str:
        """The picture, as `svg`, `dot` or `latex`."""
        pairs = zip(self._nodes, self._parents(), strict=True)
        nodes = [(it.name, it.is_nonterminal, parent, it.text) for it, parent in pairs]
        return _core.draw_tree(nodes, format, _limits.current())

    def to_nltk(self) -> Any:
        """The same as an `nltk.Tree`. A leaf is a `str` there."""
        import nltk

        made: list[Any] = []
        for node, parent in zip(self._nodes, self._parents(), strict=True):
            made.append(nltk.Tree(node.name, []) if node.is_nonterminal else _leaf(node))
            if parent is not None:
                made[parent].append(made[-1])
        return made[0]

    def __eq__(self, other: object) -> bool:
        return self._nodes == other._nodes if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._nodes)

    def __getstate__(self) -> list[tuple[Any, ...]]:
        return [tuple(node) for node in self._nodes]

    def __setstate__(self, nodes: list[tuple[Any, ...]]) -> None:
        self._all = tuple(_Node(*node) for node in nodes)
        self._root = 0

    def __str__(self) -> str:
        pieces = []
        ends: list[int] = []
        for place, node in enumerate(self._nodes):
            if node.is_nonterminal:
                pieces.append(f" ({_spelled(node.name)}")
                ends.append(place + node.size)
            else:
                pieces.append(f" {_spelled(_leaf(node))}")
            while ends and ends[-1] == place + 1:
                ends.pop()
                pieces.append(")")
        return "".join(pieces)[1:]

    def __repr__(self) -> str:
        text = str(self)
        return f"<Tree {text if len(text) <= 200 else text[:200] + '…'}>"

    def _repr_svg_(self) -> str | None:
        return if_possible(self.write)


def _leaf(node: _Node) -> str:
    return node.name if node.text is None else node.text
