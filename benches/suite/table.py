"""Results, and their Markdown tables."""

from collections.abc import Sequence
from dataclasses import dataclass


def duration(seconds: float) -> str:
    """Three significant digits, in a unit that suits."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


@dataclass(frozen=True)
class Race:
    """autoc and a peer on the same work."""

    work: str
    seconds: float
    peer: str
    peer_seconds: float
    least_speedup: float

    HEADINGS = ("Work", "autoc", "Peer", "Peer's time", "Speed-up", "Target", "Met")

    @property
    def met(self) -> bool:
        return self.peer_seconds >= self.least_speedup * self.seconds

    def cells(self) -> list[str]:
        speedup = f"{self.peer_seconds / self.seconds:,.1f}×"
        target = f"{self.least_speedup:.3g}×"
        return [self.work, duration(self.seconds), self.peer, duration(self.peer_seconds), speedup, target]


@dataclass(frozen=True)
class Figure:
    """A measurement, and the most that it may be."""

    work: str
    value: float
    most: float
    unit: str = ""

    HEADINGS = ("Figure", "autoc", "At most", "Met")

    @property
    def met(self) -> bool:
        return self.value <= self.most

    def _shown(self, value: float) -> str:
        if self.unit == "s":
            return duration(value)
        return f"{value:,.1f}{self.unit}" if self.unit else f"{value:,.0f}"

    def cells(self) -> list[str]:
        return [self.work, self._shown(self.value), self._shown(self.most)]


Result = Race | Figure


def markdown(results: Sequence[Result]) -> str:
    """A table for each kind of result that there is."""
    tables = []
    for kind in (Race, Figure):
        rows = [[*result.cells(), "yes" if result.met else "**no**"] for result in results if isinstance(result, kind)]
        if rows:
            lines = [list(kind.HEADINGS), ["---"] * len(kind.HEADINGS), *rows]
            tables.append("".join("| " + " | ".join(c.replace("|", "\\|") for c in line) + " |\n" for line in lines))
    return "\n".join(tables)
