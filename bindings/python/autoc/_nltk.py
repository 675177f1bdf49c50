"""Between an item's JSON and NLTK's grammars. NLTK is imported only when it is needed."""

from typing import Any

from ._diagnostics import InputError
from ._naming import Names, terminal_names
from ._results import Json


def build(data: Json) -> Any:
    from nltk import CFG, Nonterminal, Production

    rules = [
        Production(Nonterminal(rule["lhs"]), [Nonterminal(it["n"]) if "n" in it else it["t"] for it in rule["rhs"]])
        for rule in data["rules"]
    ]
    if not rules:
        raise InputError(f"`{data['name']}` has no rules, and NLTK needs one")
    return CFG(Nonterminal(data["start"]), rules)


def describe(grammar: Any) -> Json:
    from nltk.grammar import CFG, FeatureGrammar, Nonterminal

    if not isinstance(grammar, CFG):
        raise TypeError(f"expected an nltk.CFG, not {type(grammar).__name__}")
    if isinstance(grammar, FeatureGrammar):
        raise InputError("a feature grammar is not context-free as it stands; give an nltk.CFG")
    rules = grammar.productions()
    symbols = [grammar.start(), *(symbol for rule in rules for symbol in (rule.lhs(), *rule.rhs()))]
    nonterminals = Names().of_all(it.symbol() for it in symbols if isinstance(it, Nonterminal))
    terminals = terminal_names(it for it in symbols if not isinstance(it, Nonterminal))

    def tagged(symbol: Any) -> Json:
        return {"n": nonterminals[symbol.symbol()]} if isinstance(symbol, Nonterminal) else {"t": terminals[symbol]}

    return {
        "kind": "grammar",
        "name": "G",
        "start": nonterminals[grammar.start().symbol()],
        "rules": [{"lhs": nonterminals[it.lhs().symbol()], "rhs": list(map(tagged, it.rhs()))} for it in rules],
    }
