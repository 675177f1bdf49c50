"""What an item and a document both do: they are read, checked, transformed, written and pickled."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple, TypedDict

from . import _core, _limits
from ._diagnostics import Diagnostic, InputError, decoded, tell, warn
from ._output import StrPath, Writable, format_of, write_whole

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class ReadOptions(TypedDict, total=False):
    """What a file may leave open. They are the command's flags, and `format` is `--from`."""

    format: str | None
    encoding: str | None
    start: str | None
    notation: Literal["compact", "spaced", "bnf"] | None
    dialect: Literal["w3c", "iso", "wirth"] | None
    epsilon: str | None
    accept: Literal["final-state", "empty-stack", "both"] | None
    blank: str | None


def as_pairs(options: Mapping[str, object]) -> list[tuple[str, str]]:
    return [(name, str(value)) for name, value in options.items() if value is not None]


def as_bytes(text: str | bytes) -> bytes:
    if isinstance(text, str):
        return text.encode()
    if isinstance(text, bytes):
        return text
    mend = "; load() takes a path" if isinstance(text, os.PathLike) else ""
    raise TypeError(f"expected a str or bytes, not {type(text).__name__}{mend}")


def shown_name(path: StrPath) -> str:
    """The name of a file from an archive need not be UTF-8."""
    return os.fsencode(path).decode(errors="backslashreplace")


def from_json(text: str, limits: _limits.Limits) -> _core.Document:
    return _core.Document("<json>", text.encode(), False, [("format", "json")], None, limits)


class Pipeline(NamedTuple):
    """As `_core` takes it."""

    text: str
    using: list[_core.Document]
    textbook: bool
    verify: bool


def pipeline_of(text: str, using: Source | Iterable[Source], textbook: bool, verify: bool) -> Pipeline:
    if not isinstance(text, str):
        raise TypeError(f'a pipeline is a str, such as "simplify, cnf", not {type(text).__name__}')
    return Pipeline(text, [it._native for it in sources(using)], textbook, verify)


def sources(using: Source | Iterable[Source]) -> list[Source]:
    found = [using] if isinstance(using, Source) else list(using) if isinstance(using, Iterable) else [using]
    if not all(isinstance(it, Source) for it in found):
        raise TypeError("`using` takes documents and items, as from autoc.Document.load() or autoc.Document.read()")
    return found


class Source(Writable):
    """It never changes, so threads may share it."""

    _native: _core.Document

    def __init__(self, *_: object, **__: object) -> None:
        name = type(self).__name__
        raise TypeError(f"make one with {name}.read(text) or {name}.load(path)")

    @classmethod
    def _of(cls, native: _core.Document, item: str | None = None) -> Self:
        raise NotImplementedError

    def _hold(self, native: _core.Document) -> None:
        self._native = native

    @classmethod
    def read(
        cls,
        text: str | bytes,
        *,
        name: str = "<string>",
        item: str | None = None,
        alphabet: str | None = None,
        **options: Unpack[ReadOptions],
    ) -> Self:
        """Reads a text in any format. It opens no file, even if the text names one.

        `name` is what diagnostics call the text, `item` chooses among several, and `alphabet` gives a Turing
        machine's input symbols. The other options are `format`, `encoding`, `start`, `notation`, `dialect`,
        `epsilon`, `accept` and `blank`. Each that is not given is worked out from the content.
        """
        if isinstance(text, str) and _looks_like_a_file(text):
            warn(Diagnostic("warning", f"`{text}` is read as it stands; to open the file of that name, use load()"))
        return cls._read(name, as_bytes(text), False, item, alphabet, options)

    @classmethod
    def load(
        cls, path: StrPath, *, item: str | None = None, alphabet: str | None = None, **options: Unpack[ReadOptions]
    ) -> Self:
        """Reads a file in any format and any common encoding, and the files that it names. Options are as in `read`."""
        most = _core.most_bytes(_limits.current())
        content = bytearray()
        with Path(path).open("rb") as file:
            # A little too much is enough to be refused.
            while len(content) <= most and (piece := file.read(1 << 20)):
                content += piece
        return cls._read(shown_name(path), bytes(content), True, item, alphabet, options)

    @classmethod
    def _read(
        cls, name: str, content: bytes, is_on_disk: bool, item: str | None, alphabet: str | None, options: ReadOptions
    ) -> Self:
        limits = _limits.current()
        made = cls._of(_core.Document(name, content, is_on_disk, as_pairs(options), alphabet, limits), item)
        tell(made._native.check(False, limits))
        return made

    def check(self) -> list[Diagnostic]:
        """Warnings of useless symbols, unreachable states and empty languages. A faulty pass raises `InputError`."""
        return decoded(self._native.check(True, _limits.current()))

    def write(self, format: str = "auto") -> str:
        """Gives it in any format, such as `json`, `jflap`, `nltk`, `antlr`, `svg` or `latex`."""
        return self._native.write(format, None, _limits.current())[0]

    def save(self, path: StrPath, format: str | None = None) -> None:
        """Writes a file, whole or not at all. By default its ending chooses the format.

        An ANTLR grammar takes the file's name, and its lexer's modes go into a second file beside it.
        """
        path = Path(path)
        text, companions = self._native.write(format or format_of(path), shown_name(path.stem), _limits.current())
        for name, content in companions:
            # The user did not name this file, so it replaces none.
            beside = path.with_name(name)
            if beside.exists() and beside.read_bytes() != content.encode():
                raise InputError(f"the output needs a new {beside}, and there is one; remove it, or save elsewhere")
            write_whole(beside, content)
        write_whole(path, text)

    def _transformed(self, pipeline: Pipeline) -> _core.Document:
        return self._native.transform(pipeline, False, _limits.current())[0]

    def _json(self) -> str:
        """What was once made is not refused for its size."""
        return self._native.write("json", None, _limits.GREATEST)[0]

    def __str__(self) -> str:
        return self._native.write("auto", None, _limits.GREATEST)[0].rstrip()

    def __getstate__(self) -> str:
        return self._json()

    def __setstate__(self, state: str) -> None:
        self._hold(from_json(state, _limits.GREATEST))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _looks_like_a_file(text: str) -> bool:
    """`g.auto` is a regular expression too."""
    stem, _, ending = text.rpartition(".")
    is_one_name = bool(stem) and len(text) < 256 and text.split() == [text] and "->" not in text
    return is_one_name and ending.isalnum() and _core.format_for_ending(ending) is not None
