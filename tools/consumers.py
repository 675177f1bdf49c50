"""Asks the programs that really use a format for their verdicts on texts.

Each function takes the text of a grammar and gives a judge, which says whether the grammar accepts a text. It raises
`Refused` if the program does not load the grammar. They need PyPI's `lark`, `llguidance` and `abnf`.
"""

import ctypes
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import abnf
import lark
import llguidance

Judge = Callable[[str], bool]


class Refused(Exception):
    """The consumer does not load the grammar."""


def lark_judge(grammar: str, start: str = "start", parser: str = "earley", path: Path | None = None) -> Judge:
    """`earley` is Lark's default parser, and `lalr` its other. Relative imports are looked for beside `path`."""
    # A forest spares Earley's parser the choice of a tree, which can take exponential time.
    options = {"ambiguity": "forest"} if parser == "earley" else {}
    try:
        loaded = lark.Lark(grammar, start=start, parser=parser, source_path=path and str(path), **options)
    except Exception as fault:  # Lark lets out those of `re`, of files and of its own assertions.
        raise Refused(f"{type(fault).__name__}: {fault}") from fault

    def judge(text: str) -> bool:
        try:
            loaded.parse(text)
        except lark.exceptions.UnexpectedInput:
            return False
        except RuntimeError as fault:
            # Lark 1.3.1 stops so when it has found that the text parses in several ways.
            if "multiple start symbol items" not in str(fault):
                raise
        return True

    return judge


class ByteTokenizer:
    """A token for each byte, so that no model is needed."""

    eos_token_id = 256
    bos_token_id = None
    special_token_ids = (256,)
    tokens = (*(bytes([byte]) for byte in range(256)), b"<end>")

    def __call__(self, text: bytes) -> list[int]:
        return list(text)


def llguidance_judge(grammar: str) -> Judge:
    """llguidance makes a greedy token of each regular rule, so it can reject a text that llama.cpp accepts."""
    tokenizer = llguidance.LLTokenizer(llguidance.TokenizerWrapper(ByteTokenizer()))
    try:
        matcher = llguidance.LLMatcher(tokenizer, llguidance.grammar_from("gbnf", grammar), log_level=0)
    except Exception as fault:  # Its converter raises plain exceptions.
        raise Refused(str(fault)) from fault
    if matcher.is_error():
        raise Refused(matcher.get_error())

    def judge(text: str) -> bool:
        fresh = matcher.deep_copy()
        tokens = list(text.encode())
        return fresh.try_consume_tokens(tokens) == len(tokens) and fresh.is_accepting()

    return judge


class Vector(ctypes.Structure):
    """C++'s `std::vector`."""

    _fields_ = (("begin", ctypes.c_size_t), ("end", ctypes.c_size_t), ("capacity", ctypes.c_size_t))


def llama_judge(grammar: str, library: str) -> Judge:
    """Runs llama.cpp's own matcher, from the path of its `libllama`. Without a model only its C++ functions serve."""
    llama = ctypes.CDLL(library)
    pointer, string, size = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_size_t

    def function(name: str, result: Any, *arguments: Any) -> Any:  # noqa: ANN401
        return ctypes.CFUNCTYPE(result, *arguments)((name, llama))

    lazy = (ctypes.c_bool, pointer, size, pointer, size)
    init = function(
        "_Z23llama_grammar_init_implPK11llama_vocabPKcS3_bPS3_mPKim", pointer, pointer, string, string, *lazy
    )
    free = function("_Z23llama_grammar_free_implP13llama_grammar", None, pointer)
    accept = function("_Z20llama_grammar_acceptP13llama_grammarj", None, pointer, ctypes.c_uint32)
    stacks_of = function("_Z24llama_grammar_get_stacksP13llama_grammar", ctypes.POINTER(Vector), pointer)

    def load() -> int:
        state: int | None = init(None, grammar.encode(), b"root", False, None, 0, None, 0)
        if state is None:
            raise Refused("llama.cpp gave its reason on standard error")
        return state

    def judge(text: str) -> bool:
        state = load()
        for character in text:
            accept(state, ord(character))
        stacks = stacks_of(state).contents
        each = map(Vector.from_address, range(stacks.begin, stacks.end, ctypes.sizeof(Vector)))
        is_whole = any(stack.begin == stack.end for stack in each)
        free(state)
        return is_whole

    free(load())
    return judge


def gbnf_judge(grammar: str) -> Judge:
    """llama.cpp if the variable `LIBLLAMA` gives the path of its library, and else llguidance."""
    library = os.environ.get("LIBLLAMA")
    return llama_judge(grammar, library) if library else llguidance_judge(grammar)


CORE_RULES = "ALPHA|BIT|CHAR|CR|CRLF|CTL|DIGIT|DQUOTE|HEXDIG|HTAB|LF|LWSP|OCTET|SP|VCHAR|WSP"


def abnf_judge(grammar: str, start: str) -> Judge:
    """PyPI's `abnf`, whose verdicts on a left-recursive grammar are wrong."""
    # It lets no grammar define a core rule, though RFCs do, so such a rule gets another name.
    own = {name.upper() for name in re.findall(rf"(?im)^({CORE_RULES})\s*=(?!/)", grammar)}

    def renamed(word: str) -> str:
        return f"own-core-{word}" if word.upper() in own else word

    grammar = re.sub(r'"[^"\n]*"|;.*|%?[A-Za-z][A-Za-z0-9-]*', lambda found: renamed(found[0]), grammar)

    class Rules(abnf.Rule):
        """Each subclass has rules of its own."""

    try:
        Rules.load_grammar(grammar, strict=True)
    except (abnf.ParseError, abnf.GrammarError) as fault:
        raise Refused(f"{type(fault).__name__}: {fault}") from fault

    def judge(text: str) -> bool:
        try:
            Rules(renamed(start)).parse_all(text)
        except abnf.ParseError:
            return False
        return True

    return judge
