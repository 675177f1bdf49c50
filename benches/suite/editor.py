"""Times a language server as an editor sees it."""

import json
import statistics
import subprocess
import time
from collections.abc import Sequence
from typing import IO, Any

from .harness import Argument, require

URI = "untitled:edited.auto"
TYPO = "=>\n"


def send(pipe: IO[bytes], method: str, params: object, **more: int) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    pipe.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    pipe.flush()


def receive(pipe: IO[bytes]) -> dict[str, Any]:
    header = pipe.readline()
    require(header and pipe.readline() == b"\r\n", "the language server has ended")
    message: dict[str, Any] = json.loads(pipe.read(int(header.partition(b":")[2])))
    return message


def seconds_to_diagnostics(command: Sequence[Argument], text: str, runs: int, patience: float) -> dict[str, float]:
    """Types a faulty line into the middle of `text` and deletes it, in turn. Gives the median time for each."""
    lines = text.splitlines()
    middle = next(number for number in range(len(lines) // 2, len(lines)) if "->" in lines[number])
    start, end = ({"line": line, "character": 0} for line in (middle, middle + 1))
    edits = {"breaks": (start, TYPO), "mends": (end, "")}
    times: dict[str, list[float]] = {state: [] for state in edits}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, "initialize", {"capabilities": {}}, id=0)
        receive(server.stdout)
        document = {"uri": URI, "languageId": "auto", "version": 0, "text": text}
        send(server.stdin, "textDocument/didOpen", {"textDocument": document})
        receive(server.stdout)
        version = 0
        while version < 2 * runs and sum(map(sum, times.values())) < patience:
            for state, (until, typed) in edits.items():
                version += 1
                change = {"range": {"start": start, "end": until}, "text": typed}
                params = {"textDocument": {"uri": URI, "version": version}, "contentChanges": [change]}
                began = time.perf_counter()
                send(server.stdin, "textDocument/didChange", params)
                published = receive(server.stdout)["params"]
                times[state].append(time.perf_counter() - began)
                errors = [it["range"]["start"] for it in published["diagnostics"] if it["severity"] == 1]
                is_right = published["version"] == version and errors == ([start] if typed else [])
                require(is_right, f"wrong diagnostics after an edit that {state} the text")
    return {state: statistics.median(each) for state, each in times.items()}
