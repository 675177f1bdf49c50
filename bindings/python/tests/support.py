"""Random items, and the places of the project's files."""

import itertools
import random
import subprocess
import sys
from pathlib import Path

import autoc

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "examples"

# It counts in binary, so it never repeats itself, and its tape hardly grows.
ENDLESS = """tm Count {
  final: done
  input: 0 1
  (right, 0) -> (right, 0, R); (right, 1) -> (right, 1, R); (right, _) -> (carry, _, L)
  (carry, 1) -> (carry, 0, L); (carry, 0) -> (right, 1, R); (carry, _) -> (right, 1, R)
  (carry, x) -> (done, x, S)
}"""


def words_up_to(length, alphabet="ab"):
    return [word for size in range(length + 1) for word in itertools.product(alphabet, repeat=size)]


def some(rng, symbols, most):
    return rng.choices(symbols, k=rng.randint(0, most))


def random_grammar(seed):
    rng = random.Random(seed)
    symbols = [{"n": "S"}, {"n": "A"}, {"n": "a"}, {"t": "a"}, {"t": "b"}, {"t": "a"}, {"t": "b"}]
    rules = [{"lhs": head, "rhs": some(rng, symbols, 3)} for head in "SSSAAa"]
    return autoc.Grammar.from_dict({"kind": "grammar", "name": "G", "start": "S", "rules": rules})


def random_machine(seed, *, stack="", accept="final-state"):
    rng = random.Random(seed)

    def on_stack():
        return some(rng, stack, 2) if stack else []

    moves = [
        {"from": state, "read": some(rng, "ab", 2), "pop": on_stack(), "to": rng.choice("pq"), "push": on_stack()}
        for state in "pppqq"
    ]
    header = {"kind": "pda", "name": "M", "start": "p", "final": [rng.choice("pq")], "accept": accept}
    return autoc.Item.from_dict(header | {"stack": on_stack(), "transitions": moves})


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8", check=False, **options)
