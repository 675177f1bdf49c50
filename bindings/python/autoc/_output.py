"""Where results go: files, and the cells of a notebook."""

import os
import re
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _core
from ._diagnostics import Error, InputError

StrPath = str | os.PathLike[str]

# In characters. A notebook keeps all that it shows.
_MOST_SHOWN = 20_000

# The class is repeated to outweigh a notebook's own rules for tables and code, which are undone first.
_STYLE = """.autoc-result.autoc-result.autoc-result {
:where(:not(svg, svg *)) { all: revert; }
%s
main { max-width: none; padding: 1px 1rem; }
h1 { font-size: 1.3rem; }
}"""


def format_of(path: Path) -> str:
    ending = path.suffix.removeprefix(".").lower()
    format = {"csv": "csv", "jsonl": "json", "txt": "text"}.get(ending) or _core.format_for_ending(ending)
    if format is None:
        raise InputError(f'the ending of {path.name} names no format; give one, such as format="auto"')
    return format


def write_whole(path: Path, text: str) -> None:
    """A file appears whole or not at all."""
    if path.exists() and not path.is_file():
        # A device or a pipe cannot be replaced.
        path.write_bytes(text.encode())
        return
    target = path.resolve()
    target.parent.stat()
    temporary = target.with_name(f".autoc-{secrets.token_hex(8)}")
    try:
        temporary.write_bytes(text.encode())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def if_possible(draw: Callable[[], str]) -> str | None:
    """With no picture, as of something too large, a notebook shows the text."""
    try:
        return draw()
    except Error:
        return None


def embedded(page: str) -> str:
    """A page of autoc's as a fragment, whose style reaches nothing round it. Users' text in it is escaped already."""
    style = page.partition("<style>")[2].partition("</style>")[0]
    style = re.sub(r"(?m)^( *)(:root|body) \{", r"\1& {", style)
    body = page.partition("<main>")[2].rpartition("</main>")[0]
    # MathJax would take the `$` that ends the input for the start of a formula.
    classes = "autoc-result tex2jax_ignore mathjax_ignore"
    return f'<style>{_STYLE % style}</style>\n<div class="{classes}"><main>{body}</main></div>'


class Printed:
    """IPython shows it by its `str`."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # IPython takes a subclass's `__repr__` before a method that it inherits.
        cls._repr_pretty_ = Printed._repr_pretty_  # type: ignore[method-assign]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        text = str(self)
        printer.text(text if len(text) <= _MOST_SHOWN else f"{text[:_MOST_SHOWN]}…\nprint() shows the rest.")


class Writable(Printed):
    def write(self, format: str) -> str:
        raise NotImplementedError

    def save(self, path: StrPath, format: str | None = None) -> None:
        """Writes a file, whole or not at all. By default its ending chooses the format."""
        path = Path(path)
        write_whole(path, self.write(format or format_of(path)))


class Page(Writable):
    """A notebook shows it by its HTML."""

    def _repr_html_(self) -> str | None:
        return if_possible(lambda: embedded(self.write("html")))
