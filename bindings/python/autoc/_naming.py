"""Names for the symbols and states of other libraries, which may be any values."""

from collections.abc import Hashable, Iterable

from ._diagnostics import InputError


class Names:
    """Gives out names, and none twice."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._next_number: dict[str, int] = {}

    def fresh(self, hint: str) -> str:
        name = hint
        while not name or name in self._taken:
            self._next_number[hint] = self._next_number.get(hint, 0) + 1
            name = f"{hint}_{self._next_number[hint]}"
        self._taken.add(name)
        return name

    def of_all(self, values: Iterable[Hashable]) -> dict[Hashable, str]:
        """Values that print alike, such as `1` and `"1"`, stay apart."""
        return {value: self.fresh(str(value)) for value in sorted(set(values), key=repr)}


def terminal_names(values: Iterable[Hashable]) -> dict[Hashable, str]:
    """To rename a terminal would change the language."""
    names = Names().of_all(values)
    for value, name in names.items():
        if name != str(value):
            raise InputError(f"the terminal {value!r} prints as nothing, or as another does; give it another value")
    return names
