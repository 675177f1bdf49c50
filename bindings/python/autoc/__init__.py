"""A compiler for regular expressions, context-free grammars, automata and Turing machines.

>>> import autoc
>>> grammar = autoc.read("S -> aSb | ab")
>>> "aabb" in grammar
True
>>> grammar.transform("cnf").compare(grammar).verdict
'proved'

`read` and `load` give an `Item`, whose methods do the rest. A `Document` holds several items, or passes of your own.
"""

from . import _core
from ._diagnostics import AutocNote, AutocWarning, Diagnostic, Error, InputError, LimitError, VerificationError
from ._document import Document
from ._grading import Grade, Grades, grade
from ._items import (
    FiniteAutomaton,
    Grammar,
    Item,
    PushdownAutomaton,
    Solution,
    TuringMachine,
    from_nltk,
    from_pyformlang,
)
from ._limits import limits
from ._results import Analysis, Comparison, Run, Table
from ._trees import Nonterminal, Rule, Tree

__version__: str = _core.VERSION

read = Item.read
load = Item.load

__all__ = [
    "Analysis",
    "AutocNote",
    "AutocWarning",
    "Comparison",
    "Diagnostic",
    "Document",
    "Error",
    "FiniteAutomaton",
    "Grade",
    "Grades",
    "Grammar",
    "InputError",
    "Item",
    "LimitError",
    "Nonterminal",
    "PushdownAutomaton",
    "Rule",
    "Run",
    "Solution",
    "Table",
    "Tree",
    "TuringMachine",
    "VerificationError",
    "from_nltk",
    "from_pyformlang",
    "grade",
    "limits",
    "load",
    "read",
]

# Pickles and tracebacks then name no private module.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
