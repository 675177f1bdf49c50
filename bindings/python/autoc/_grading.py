"""Grading a class."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal

from . import _core, _limits
from ._diagnostics import Diagnostic, InputError, decoded
from ._items import Item, checked_length
from ._output import Page, StrPath
from ._results import Result
from ._source import ReadOptions, as_bytes, as_pairs, shown_name

if TYPE_CHECKING:
    from typing_extensions import Unpack

Status = Literal["unreadable", "different", "wrong-form", "unknown", "proved", "no-difference-found"]
_FORMATS = ("text", "json", "csv", "html")


class Grade(Result):
    """The judgement on one submission. `diagnostics` holds what its reader said."""

    def __init__(self, _json: str, _diagnostics: Iterable[Diagnostic]) -> None:
        super().__init__(_json, "{file}: {status}: {message}".format_map(json.loads(_json)))
        self.diagnostics = tuple(_diagnostics)

    @property
    def status(self) -> Status:
        """The first of those in its type that holds. Only the last two pass."""
        status: Status = self._data["status"]
        return status

    @property
    def passed(self) -> bool:
        """Whether nothing is known against it: its status is `proved` or `no-difference-found`."""
        return self.status in ("proved", "no-difference-found")

    @property
    def message(self) -> str:
        """Why, in a sentence or a few."""
        return str(self._data["message"])

    @property
    def word(self) -> tuple[str, ...] | None:
        """A word that it wrongly accepts or rejects, if one was found. The symbols of a text are its characters."""
        return tuple(self._data["word"]) if "word" in self._data else None

    @property
    def missing(self) -> tuple[str, ...]:
        """The required forms that it lacks, whatever its status."""
        return tuple(self._data.get("missing", ()))

    def __bool__(self) -> bool:
        return self.passed


class Grades(Mapping[str, Grade], Page):
    """The grade of each submission, by its name. `str` gives their table."""

    def __init__(self, _grades: dict[str, Grade], _reports: dict[str, str]) -> None:
        self._grades = _grades
        self._reports = _reports

    def __getitem__(self, name: StrPath) -> Grade:
        return self._grades[os.fspath(name) if isinstance(name, os.PathLike) else name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._grades)

    def __len__(self) -> int:
        return len(self._grades)

    def write(self, format: str = "text") -> str:
        """The report, as `text`, `json`, `csv` or `html`."""
        if format not in self._reports:
            raise InputError(f"grades are written as text, json, csv or html, and not as {format}")
        return self._reports[format]

    def __str__(self) -> str:
        return self.write().rstrip()

    def __repr__(self) -> str:
        return f"<Grades: {sum(it.passed for it in self.values())} of {len(self)} passed>"


def grade(
    model: Item,
    submissions: Mapping[str, str | bytes | Item | os.PathLike[str]] | Iterable[StrPath],
    *,
    require: str | Iterable[str] = (),
    max_length: int | None = None,
    **options: Unpack[ReadOptions],
) -> Grades:
    """Compares each submission with `model`. Whatever is wrong with one is in its grade, and raises nothing.

    `submissions` maps names to texts, items or `Path`s; or it lists the paths of files. `require` names forms that
    an answer must have, such as `cnf`, `ll1` or `deterministic`. Where there is no proof, every word up to
    `max_length` is tried. `options` say how the submissions are read.
    """
    if not isinstance(model, Item):
        raise TypeError(f"the model must be an Item, as from autoc.load(), not {type(model).__name__}")
    if isinstance(submissions, str | bytes | os.PathLike):
        raise TypeError('give several submissions, such as sorted(Path("class").iterdir()) or {"name": text}')
    given: dict[str, bytes | str]
    if isinstance(submissions, Mapping):
        given = {name: _content_or_path(it) for name, it in submissions.items()}
    else:
        given = {os.fspath(path): os.fspath(path) for path in submissions}
    forms = require.split(",") if isinstance(require, str) else list(require)
    named = [(shown_name(str(name)), it) for name, it in given.items()]
    texts, diagnostics = _core.grade(
        model._native, named, forms, checked_length(max_length), as_pairs(options), _limits.current()
    )
    reports = dict(zip(_FORMATS, texts, strict=True))
    lines = reports["json"].split("\n")[:-1]
    grades = map(Grade, lines, map(decoded, diagnostics))
    return Grades(dict(zip(given, grades, strict=True)), reports)


def _content_or_path(submission: str | bytes | Item | os.PathLike[str]) -> bytes | str:
    if isinstance(submission, os.PathLike):
        return os.fspath(submission)
    return as_bytes(str(submission) if isinstance(submission, Item) else submission)
