"""formlang.py PASS: times pyformlang on the grammar on standard input, in memory.

Input and output are autoc's JSON. The seconds go to standard error, and count neither reading nor writing.
"""

import json
import sys
import time

from pyformlang.cfg import CFG, Production, Terminal, Variable


def symbol(kind: str, name: str) -> Terminal | Variable:
    """A terminal and a nonterminal may share a name, which pyformlang would confuse."""
    return Terminal(f"t{name}") if kind == "t" else Variable(f"n{name}")


def written(sym: Terminal | Variable) -> dict[str, str]:
    return {"t": sym.value[1:]} if isinstance(sym, Terminal) else {"n": sym.value}


def main() -> None:
    (source,) = json.load(sys.stdin)["items"]
    productions = {
        Production(symbol("n", rule["lhs"]), [symbol(*pair) for sym in rule["rhs"] for pair in sym.items()])
        for rule in source["rules"]
    }
    grammar = CFG(start_symbol=symbol("n", source["start"]), productions=productions)

    began = time.perf_counter()
    if sys.argv[1] == "cnf":
        result = grammar.to_normal_form()
    else:
        result = grammar.remove_epsilon().eliminate_unit_productions().remove_useless_symbols()
    seconds = time.perf_counter() - began

    rules = [{"lhs": rule.head.value, "rhs": [written(sym) for sym in rule.body]} for rule in set(result.productions)]
    item = {"kind": "grammar", "name": "Peer", "start": result.start_symbol.value, "rules": rules}
    json.dump({"version": 1, "items": [item]}, sys.stdout)
    print(seconds, file=sys.stderr)


if __name__ == "__main__":
    main()
