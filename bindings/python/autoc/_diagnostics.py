"""Diagnostics, as exceptions and warnings. `_core` calls `tell` and `exception`."""

import inspect
import json
import logging
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from ._limits import Limits

Encoded = Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. `str` shows it with its lines of source. Lines and columns count from 1."""

    severity: Literal["error", "warning", "note"]
    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    help: tuple[str, ...] = ()
    _text: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        return self._text or f"{self.severity}: {self.message}"


class Error(Exception):
    """What every exception of autoc's own derives from.

    `diagnostics` holds the errors, with any warnings that were found beside them.
    """

    def __init__(self, message: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = tuple(diagnostics) or (Diagnostic("error", message),)


class InputError(Error, ValueError):
    """A file, a pass, a word or a request is at fault."""


class LimitError(Error):
    """A limit was reached, so there is no answer. `limit` is the keyword of `autoc.limits` that raises it, if any."""

    def __init__(self, message: str, diagnostics: Iterable[Diagnostic] = (), limit: str | None = None) -> None:
        super().__init__(message, diagnostics)
        self.limit = limit


class VerificationError(Error):
    """A pass that was run with `verify=True` changed the language."""


class _Remark(UserWarning):
    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic

    def __str__(self) -> str:
        return _unlabelled(self.diagnostic)


class AutocWarning(_Remark):
    """The input is well formed, but probably not what was meant. `diagnostic` has the details."""


class AutocNote(_Remark):
    """What was assumed, renamed or left out. `diagnostic` has the details."""


def _unlabelled(diagnostic: Diagnostic) -> str:
    return str(diagnostic).removeprefix(f"{diagnostic.severity}: ")


# What stands for each flag that a mend may name, without a value and with one.
_FLAGS = {
    "passes": ("transform()", 'transform("{}")'),
    "emit": ("write()", 'write("{}")'),
    "method": ("table()", 'table("{}")'),
    "from": ("format=", 'format="{}"'),
    "load": ("using=", "using="),
    "require": ("require=", 'require="{}"'),
    **{
        name: (f"{name}=", f'{name}="{{}}"')
        for name in ("item", "start", "notation", "dialect", "epsilon", "accept", "blank", "encoding", "alphabet")
    },
    **{name.replace("_", "-"): (f"autoc.limits({name}=…)",) * 2 for name in Limits._fields},
}
# Backticks hold the user's own names, or a whole command.
_FLAG = re.compile(r"`[^`]*`|(?<!\S)--([a-z-]+)(?:=([^\s;]*[^\s;,.])| [A-Z]{4,}\b)?")


def in_python(mend: str) -> str:
    """`mend`, with what one writes in Python in place of each of the command's flags."""

    def spelled(found: re.Match[str]) -> str:
        flag, value = found.groups()
        if flag not in _FLAGS:
            return found[0]
        return _FLAGS[flag][1].format(value.strip("'\"")) if value else _FLAGS[flag][0]

    return _FLAG.sub(spelled, mend)


def decoded(encoded: Encoded) -> list[Diagnostic]:
    found = []
    for line, text in encoded:
        it = json.loads(line)
        mends = tuple(map(in_python, it["help"]))
        shown = text.rstrip()
        for old, new in zip(it["help"], mends, strict=True):
            shown = shown.replace(f"help: {old}", f"help: {new}")
        found.append(Diagnostic(it["severity"], it["message"], it["file"], it["line"], it["column"], mends, shown))
    return found


def warn(diagnostic: Diagnostic) -> None:
    """Warns at the nearest line that is not autoc's."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    category = AutocNote if diagnostic.severity == "note" else AutocWarning
    warnings.warn(category(diagnostic), stacklevel=level)


def tell(encoded: Encoded, shown: Iterable[str] = ()) -> None:
    for line in shown:
        print(line)
    for diagnostic in decoded(encoded):
        if diagnostic.severity == "note" and diagnostic.message.startswith("verified "):
            # Success is nothing to warn of.
            logging.getLogger("autoc").info("%s", _unlabelled(diagnostic))
        else:
            warn(diagnostic)


def exception(cause: str, encoded: Encoded) -> Error:
    diagnostics = decoded(encoded)
    first, *rest = sorted(diagnostics, key=lambda it: it.severity != "error")
    message = "\n".join([_unlabelled(first), *map(str, rest)])
    if cause == "invalid":
        return InputError(message, diagnostics)
    if cause == "refuted":
        return VerificationError(message, diagnostics)
    # The mend names the limit, and there is none for what no keyword lifts.
    named = re.search(r"autoc\.limits\((\w+)=", " ".join(first.help))
    return LimitError(message, diagnostics, named[1] if named else None)
