"""Between an item's JSON and pyformlang's objects. pyformlang is imported only when it is needed.

It keeps rules and moves in sets, so they are sorted on the way in, and the result is the same on every run.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from ._diagnostics import InputError
from ._naming import Names, terminal_names
from ._results import Json

# pyformlang takes a symbol of this name for the empty word.
_EPSILON = "epsilon"

# A state, what is read, what is popped, the next state, and what is pushed.
_Move = tuple[str, str, str, str, list[str]]


def build(data: Json, alphabet: Sequence[str]) -> Any:
    if data["kind"] == "tm":
        raise InputError("pyformlang has no Turing machines")
    if _EPSILON in alphabet:
        mend = f'rename it, with transform("substitute:from=\\"{_EPSILON}\\":to=eps")'
        raise InputError(f"pyformlang would take the terminal `{_EPSILON}` for the empty word; {mend}")
    if data["kind"] == "grammar":
        return _build_grammar(data, alphabet)
    return _build_finite(data, alphabet) if data.get("finite") else _build_pushdown(data, alphabet)


def _build_grammar(data: Json, alphabet: Sequence[str]) -> Any:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    # A Variable is equal to the Terminal of its name.
    clashing = {*alphabet, _EPSILON}
    names = Names([*clashing, *data["nonterminals"]])
    variables = {it: Variable(names.fresh(it) if it in clashing else it) for it in data["nonterminals"]}
    rules = {
        Production(
            variables[rule["lhs"]], [variables[it["n"]] if "n" in it else Terminal(it["t"]) for it in rule["rhs"]]
        )
        for rule in data["rules"]
    }
    return CFG(set(variables.values()), set(map(Terminal, alphabet)), variables[data["start"]], rules)


def _states(data: Json) -> set[str]:
    in_moves = (move[end] for move in data["transitions"] for end in ("from", "to"))
    return {data["start"], *data.get("final", ()), *data.get("states", ()), *in_moves}


def _single_steps(move: Json, states: Names) -> Iterator[tuple[str, str | None, str | None, str, list[str]]]:
    """`move` as a chain of steps that read and pop at most one symbol each. The last one pushes."""
    *early, last = list(zip_longest(move["read"], move.get("pop", ()))) or [(None, None)]
    state = move["from"]
    for read, pop in early:
        between = states.fresh(move["from"])
        yield state, read, pop, between, []
        state = between
    yield state, *last, move["to"], move.get("push", [])


def _build_finite(data: Json, alphabet: Sequence[str]) -> Any:
    from pyformlang.finite_automaton import DeterministicFiniteAutomaton, Epsilon, EpsilonNFA, Symbol

    names = Names(_states(data))
    steps = [step for move in data["transitions"] for step in _single_steps(move, names)]
    is_deterministic = len({(state, read) for state, read, *_ in steps if read}) == len(steps)
    kind = DeterministicFiniteAutomaton if is_deterministic else EpsilonNFA
    automaton = kind(states=_states(data), input_symbols=set(map(Symbol, alphabet)))
    automaton.add_start_state(data["start"])
    for state in data.get("final", ()):
        automaton.add_final_state(state)
    for state, read, _, after, _ in steps:
        automaton.add_transition(state, Symbol(read) if read else Epsilon(), after)
    return automaton


def _build_pushdown(data: Json, alphabet: Sequence[str]) -> Any:
    from pyformlang.pda import PDA

    stack_symbols = {*data["stack"], *(it for move in data["transitions"] for it in move["pop"] + move["push"])}
    finals = data.get("final", [])
    is_plain = (
        len(data["stack"]) == 1
        and _EPSILON not in stack_symbols
        and all(len(move["pop"]) == 1 and len(move["read"]) <= 1 for move in data["transitions"])
        and data["accept"] == ("final-state" if finals else "empty-stack")
    )
    moves: list[_Move]
    if is_plain:
        start, bottom = data["start"], data["stack"][0]
        moves = [
            (it["from"], "".join(it["read"]) or _EPSILON, it["pop"][0], it["to"], it["push"])
            for it in data["transitions"]
        ]
    else:
        start, bottom, final, moves = _normalised(data, stack_symbols)
        finals = [final]
    pda = PDA(_states(data), set(alphabet), start_state=start, start_stack_symbol=bottom, final_states=set(finals))
    pda.add_transitions(moves)
    return pda


def _normalised(data: Json, stack_symbols: set[str]) -> tuple[str, str, str, list[_Move]]:
    """The start state, the bottom symbol, the final state and the moves of a PDA that pops one symbol a move.

    A new bottom symbol stands for the empty stack. Only the new final state empties the stack, and it always can, so
    the language is the same by final state and by empty stack.
    """
    states = Names(_states(data))
    stack = Names([*stack_symbols, _EPSILON])
    own = {it: stack.fresh(it) if it == _EPSILON else it for it in sorted(stack_symbols)}
    start, final, bottom = states.fresh("begin"), states.fresh("accept"), stack.fresh("bottom")
    tops = [*own.values(), bottom]

    moves: list[_Move] = [(start, _EPSILON, bottom, data["start"], [*(own[it] for it in data["stack"]), bottom])]
    for move in data["transitions"]:
        for state, read, pop, after, push in _single_steps(move, states):
            pushed = [own[it] for it in push]
            ways = [(own[pop], pushed)] if pop else [(top, [*pushed, top]) for top in tops]
            moves += [(state, read or _EPSILON, top, after, left) for top, left in ways]
    accepting = _states(data) if data["accept"] == "empty-stack" else data.get("final", ())
    accepted_tops = tops if data["accept"] == "final-state" else [bottom]
    moves += [(state, _EPSILON, top, final, []) for state in accepting for top in accepted_tops]
    moves += [(final, _EPSILON, top, final, []) for top in tops]
    return start, bottom, final, moves


def describe(source: Any, accept: str | None) -> Json:
    from pyformlang.cfg import CFG
    from pyformlang.fcfg import FCFG
    from pyformlang.finite_automaton import FiniteAutomaton
    from pyformlang.pda import PDA
    from pyformlang.regular_expression import Regex

    if isinstance(source, PDA):
        return _describe_pushdown(source, accept)
    if accept is not None:
        raise InputError("`accept` is only for a PDA")
    if isinstance(source, FCFG):
        raise InputError("a feature grammar is not context-free as it stands; give a CFG")
    if isinstance(source, CFG):
        return _describe_grammar(source)
    if isinstance(source, Regex | FiniteAutomaton):
        return _describe_finite(source.to_epsilon_nfa() if isinstance(source, Regex) else source)
    raise TypeError(f"expected pyformlang's CFG, PDA, Regex or a finite automaton, not {type(source).__name__}")


def _in_order(rows: Iterable[Json], key: str, start: str) -> list[Json]:
    return sorted(rows, key=lambda row: (row[key] != start, json.dumps(row)))


def _describe_grammar(grammar: Any) -> Json:
    from pyformlang.cfg import Epsilon, Terminal

    bodies = [
        (it.head, [symbol for symbol in it.body if not isinstance(symbol, Epsilon)]) for it in grammar.productions
    ]
    symbols = [symbol for _, body in bodies for symbol in body]
    names = Names()
    variables = names.of_all(it.value for it in grammar.variables)
    terminals = terminal_names(it.value for it in symbols if isinstance(it, Terminal))
    start = names.fresh("S") if grammar.start_symbol is None else variables[grammar.start_symbol.value]

    def tagged(symbol: Any) -> Json:
        return {"t": terminals[symbol.value]} if isinstance(symbol, Terminal) else {"n": variables[symbol.value]}

    rules = ({"lhs": variables[head.value], "rhs": list(map(tagged, body))} for head, body in bodies)
    return {"kind": "grammar", "name": "G", "start": start, "rules": _in_order(rules, "lhs", start)}


def _describe_finite(automaton: Any) -> Json:
    from pyformlang.finite_automaton import Epsilon

    names = Names()
    states = names.of_all(it.value for it in automaton.states)
    symbols = terminal_names(it.value for it in automaton.symbols if not isinstance(it, Epsilon))
    moves = [
        {
            "from": states[before.value],
            "read": [] if isinstance(read, Epsilon) else [symbols[read.value]],
            "to": states[after.value],
        }
        for before, read, after in automaton
    ]
    starts = [states[it.value] for it in automaton.start_states]
    start = starts[0] if len(starts) == 1 else names.fresh("start")
    moves += [{"from": start, "read": [], "to": it} for it in starts if it != start]
    return {
        "kind": "pda",
        "finite": True,
        "name": "M",
        "start": start,
        "states": list(states.values()),
        "input": list(symbols.values()),
        "final": sorted(states[it.value] for it in automaton.final_states),
        "transitions": _in_order(moves, "from", start),
    }


def _describe_pushdown(pda: Any, accept: str | None) -> Json:
    # pyformlang has no public way to it.
    bottom = pda._start_stack_symbol
    if pda.start_state is None or bottom is None:
        raise InputError("the PDA needs a start state and a start stack symbol")
    states = Names().of_all(it.value for it in pda.states | pda.final_states)
    symbols = terminal_names(it.value for it in pda.input_symbols if it.value != _EPSILON)
    stack = Names().of_all(it.value for it in pda.stack_symbols)

    def named(names: dict[Any, str], *given: Any) -> list[str]:
        return [names[it.value] for it in given if it.value != _EPSILON]

    moves = (
        {
            "from": states[before.value],
            "read": named(symbols, read),
            "pop": named(stack, pop),
            "to": states[after.value],
            "push": named(stack, *push),
        }
        for (before, read, pop), ways in pda.to_dict().items()
        for after, push in ways
    )
    start = states[pda.start_state.value]
    return {
        "kind": "pda",
        "name": "M",
        "start": start,
        "stack": named(stack, bottom),
        "accept": accept or ("final-state" if pda.final_states else "empty-stack"),
        "states": list(states.values()),
        "input": list(symbols.values()),
        "final": sorted(states[it.value] for it in pda.final_states),
        "transitions": _in_order(moves, "from", start),
    }
