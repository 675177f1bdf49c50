"""The limits of the calls in a `with` block."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Limits(NamedTuple):
    """`None` is the default."""

    timeout: float | None = None
    max_rules: int | None = None
    max_symbols: int | None = None
    max_steps: int | None = None
    max_memory: int | None = None
    max_file_size: int | None = None
    max_depth: int | None = None
    max_repeat: int | None = None
    max_picture: int | None = None

    def changed_by(self, newer: "Limits") -> "Limits":
        return self._replace(**{name: value for name, value in newer._asdict().items() if value is not None})


# A century is as good as for ever. The others are as far as the command's flags go.
GREATEST = Limits(3.2e9, 500_000_000, 2**32 - 1, 2**64 - 1, 2**32 - 1, 2**32 - 1, 1000, 2**32 - 1, 100_000)

_current: ContextVar[Limits | None] = ContextVar("autoc.limits", default=None)


def current() -> Limits:
    return _current.get() or Limits()


@contextmanager
def limits(
    *,
    timeout: float | None = None,
    max_rules: int | None = None,
    max_symbols: int | None = None,
    max_steps: int | None = None,
    max_memory: int | None = None,
    max_file_size: int | None = None,
    max_depth: int | None = None,
    max_repeat: int | None = None,
    max_picture: int | None = None,
) -> Iterator[None]:
    """Sets limits for each call that this thread or task makes in a `with` block. Blocks may nest.

    They mean what the command's flags mean: `timeout` is in seconds, 10 by default and `math.inf` for none, and
    `max_memory` and `max_file_size` are in megabytes. A call that reaches one raises `LimitError`.
    """
    if timeout is not None:
        if not timeout > 0:
            raise ValueError(f"timeout must be a number of seconds above 0, not {timeout!r}")
        timeout = min(timeout, GREATEST.timeout or timeout)
    given = Limits(
        timeout, max_rules, max_symbols, max_steps, max_memory, max_file_size, max_depth, max_repeat, max_picture
    )
    for name, value in given._asdict().items():
        most = getattr(GREATEST, name)
        if name != "timeout" and value is not None and not (isinstance(value, int) and 0 <= value <= most):
            raise ValueError(f"{name} must be a whole number from 0 to {most:,}, not {value!r}")
    token = _current.set(current().changed_by(given))
    try:
        yield
    finally:
        _current.reset(token)
