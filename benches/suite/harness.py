"""Builds the programs, and times them as whole processes."""

import json
import os
import shlex
import subprocess
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BENCHES = Path(__file__).resolve().parent.parent
ROOT = BENCHES.parent

Argument = str | Path


class BenchmarkError(Exception):
    """A program failed, or two that should agree do not."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise BenchmarkError(otherwise)


@dataclass(frozen=True, order=True)
class Timing:
    seconds: float
    megabytes: float
    out: str
    err: str


def build_autoc() -> Path:
    """The release binary, wherever Cargo puts it."""
    command = ["cargo", "build", "--release", "--locked", "--bin=autoc", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    return next(Path(path) for line in messages.splitlines() if (path := json.loads(line).get("executable")))


def compile_c(source: Path, binary: Path, *flags: str) -> Path:
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-O3", "-Wall", "-Wextra", "-Werror", *flags, "-o", binary, source], check=True)
    return binary


class Harness:
    """A time is the best of `runs`, or of as many as start within `PATIENCE` seconds."""

    PATIENCE = 5.0

    def __init__(self, autoc: Path, scratch: Path, runs: int) -> None:
        self.autoc, self.scratch, self.runs = autoc, scratch, runs
        self._stopwatch = compile_c(BENCHES / "suite" / "stopwatch.c", scratch / "stopwatch")

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def once(self, command: Sequence[Argument], stdin: str = "", exits: Collection[int] = (0,)) -> Timing:
        """Input and output are files, so that the program never waits for this one."""
        report, out, err = (self.scratch / name for name in ("report", "out", "err"))
        with self.write("in", stdin).open("rb") as source, out.open("wb") as sink, err.open("wb") as errors:
            timed = [self._stopwatch, report, *command]
            code = subprocess.run(timed, stdin=source, stdout=sink, stderr=errors, check=False).returncode
        complaints = err.read_text(encoding="utf-8", errors="replace")
        require(code in exits, f"`{shlex.join(map(str, command))}` ended with {code}:\n{complaints[-2000:]}")
        seconds, kilobytes = report.read_text(encoding="ascii").split()
        return Timing(float(seconds), int(kilobytes) / 1024, out.read_text(encoding="utf-8"), complaints)

    def repeat(self, command: Sequence[Argument], stdin: str = "", exits: Collection[int] = (0,)) -> list[Timing]:
        timings: list[Timing] = []
        while len(timings) < self.runs and sum(timing.seconds for timing in timings) < self.PATIENCE:
            timings.append(self.once(command, stdin, exits))
        return timings

    def time_autoc(self, *arguments: Argument, exits: Collection[int] = (0,)) -> Timing:
        return min(self.repeat([self.autoc, *arguments], exits=exits))

    def ask_autoc(self, *arguments: Argument, stdin: str = "") -> list[Any]:
        """The JSON values that a command prints. A verdict of no is an answer too."""
        rest = self.once([self.autoc, *arguments, "--emit=json"], stdin, exits=(0, 1)).out
        values, decoder = [], json.JSONDecoder()
        while rest := rest.lstrip():
            value, end = decoder.raw_decode(rest)
            values.append(value)
            rest = rest[end:]
        return values
