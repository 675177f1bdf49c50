"""A whole file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from . import _core
from ._items import Item
from ._output import if_possible
from ._source import Source, pipeline_of

if TYPE_CHECKING:
    from typing_extensions import Self


class Document(Source, Mapping[str, Item]):
    """All that a file holds: its items by name, and its tests, passes and pipelines. It never changes.

    Two are equal if they print alike.
    """

    @classmethod
    def _of(cls, native: _core.Document, item: str | None = None) -> Self:
        made = cls.__new__(cls)
        made._hold(native if item is None else native.keep_only(item))
        return made

    def _hold(self, native: _core.Document) -> None:
        super()._hold(native)
        self._items: dict[str, Item | None] = {name: None for name, _, _ in native.contents()}

    def __getitem__(self, name: str) -> Item:
        item = self._items[name]
        if item is None:
            item = self._items[name] = Item._of(self._native, name)
        return item

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def transform(
        self,
        pipeline: str,
        *,
        using: Item | Document | Iterable[Item | Document] = (),
        textbook: bool = False,
        verify: bool = False,
    ) -> Document:
        """As `Item.transform`, on each item that the passes fit. The pipeline may name the document's own passes."""
        return Document._of(self._transformed(pipeline_of(pipeline, using, textbook, verify)))

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Document) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        return f"<Document {list(self)}>"

    def _repr_svg_(self) -> str | None:
        return if_possible(lambda: self.write("svg"))
