//! The words and marks of course notation. There is no code here but lookups.

type Words = &'static [&'static str];

/// Whether `word` is in `list`, in any case.
pub(super) fn has(list: Words, word: &str) -> bool {
    let lowered = || word.chars().flat_map(char::to_lowercase);
    list.iter().any(|known| known.chars().eq(lowered()))
}

/// Arrows that can be nothing else. A longer one comes before its prefix.
pub(super) const ARROWS: Words = &["--->", "-->", "->", "- >", "→", "==>", "=>", "::="];

/// Marks that may be a file's one arrow, the likeliest first.
pub(super) const WEAK_ARROWS: Words = &[":=", ":", "=", "-", ">"];

/// Arrows that are slightly off.
#[rustfmt::skip]
pub(super) const ODD_ARROWS: Words = &[
    ": : =", ":: =", "::==", "::-", "::", ":==", ": =", ":->", ":-", "= >", "=>>", "==", "-- >", "->>", "-→",
    "--", "→>", ">>", "~>", "~", "<-", "←",
];

/// What may enclose a name, and what a terminal.
pub(super) const BRACKETS: &[(char, char)] = &[('<', '>'), ('[', ']'), ('(', ')')];
#[rustfmt::skip]
pub(super) const QUOTES: &[(&str, &str)] = &[("\"", "\""), ("'", "'"), ("``", "''"), ("`", "'"), ("`", "`")];

/// What else than `#` starts a comment at the start of a line, and what may do so after a rule or a move.
pub(super) const LINE_COMMENTS: Words = &[";;", ";", "--", "%", "!"];
pub(super) const COMMENTS: Words = &["#", "--", "%", ";"];

/// Words that show a remark in parentheses.
pub(super) const SMALL_WORDS: Words = &["the", "this", "which", "since", "because"];

/// What may end each rule, and what may divide alternatives in a file with no `|`.
pub(super) const ENDINGS: Words = &[";", ",", ".", "*"];
pub(super) const DIVIDERS: Words = &["/", ",", " "];

/// A line that only says that something is over, and the words of a heading such as `Grammar 2:`.
pub(super) const END_LINES: Words = &["end", "[end]", "done", "eof", "$", "#"];
pub(super) const HEADINGS: Words = &["grammar", "example", "exercise"];
/// What may come before a word to test.
#[rustfmt::skip]
pub(super) const WORD_LABELS: Words = &[
    "string", "strings", "word", "words", "input", "inputs", "tape", "test", "tests", "cadena", "palavra", "fita",
];
/// Parts of the keys of lines that tell nothing which the moves do not.
#[rustfmt::skip]
pub(super) const REMARKS: Words = &[
    "numberof", "numerode", "númerode", "numstates", "count", "size", "type", "name", "description", "author",
];

/// Whether a name shows the start symbol, where the first rule does not reach it.
pub(super) fn names_start(name: &str) -> bool {
    let names = &["s", "s'", "start", "program", "programa", "goal", "root"];
    has(names, name) || name.rsplit([' ', '_', '-']).next() == Some("goal")
}

/// The empty word wherever it stands alone, in any case.
#[rustfmt::skip]
pub(super) const EMPTY_WORDS: Words = &[
    "ε", "λ", "epsilon", "lambda", "eps", "∈", "ɛ", "є", "\\epsilon", "\\varepsilon", "\\lambda", "\\e", "\\l",
    "%empty",
];

/// What a file with none of those may use in their place. The first that fits wins.
#[rustfmt::skip]
pub(super) const EMPTY_MARKS: Words = &[
    "$", "#", "&", "@", "^", "~", "€", "_", ".", "*", "empty", "EMPTY", "vazio", "vacio", "vacío", "vide", "leer",
    "vuoto", "空", "\\0",
];

/// What some programs take for the empty word, but is as often a terminal.
#[rustfmt::skip]
pub(super) const DOUBTFUL_MARKS: Words = &[
    "e", "null", "NULL", "nil", "none", "£", "!", "?", "%", "∅", "∧", "⋀", "/\\", "φ", "ξ", "□", "-", "lamda",
    "epsilion", "(empty)", "None", "Null", "Empty",
];

/// What may be the empty word in a move. The first that fits wins.
pub(super) fn marks_in_moves() -> impl Iterator<Item = &'static str> {
    let others = ["E", "-1", "\\", "l", "L"].iter();
    EMPTY_MARKS
        .iter()
        .chain(DOUBTFUL_MARKS)
        .chain(others)
        .copied()
}

/// Those marks that are the empty word on less evidence, as they are seldom symbols among letters and digits.
pub(super) const LIKELY_MARKS: Words = &["e", "E", "!", "?", "%", "£", "&", "~", "@", "^", "$"];

/// Terminals that a grammar means whole, even where a character is a symbol.
#[rustfmt::skip]
pub(super) const TOKEN_NAMES: Words = &[
    "id", "num", "int", "const", "digit", "ident", "identifier", "letter", "number", "true", "false",
];

/// Words that show that a word is a symbol.
#[rustfmt::skip]
pub(super) const KEYWORDS: Words = &[
    "and", "begin", "bool", "char", "do", "else", "end", "float", "for", "if", "not", "or", "print", "real",
    "string", "then", "var", "while",
];

/// LaTeX's commands, and what they stand for. Those before the first `|` show that a file is LaTeX.
#[rustfmt::skip]
pub(super) const LATEX: &[(&str, &str)] = &[
    ("to", "→"), ("rightarrow", "→"), ("longrightarrow", "→"), ("Rightarrow", "→"), ("mapsto", "→"), ("delta", "δ"),
    ("mid", "|"), ("vert", "|"), ("|", "|"), ("epsilon", "ε"), ("varepsilon", "ε"), ("lambda", "λ"),
    ("Lambda", "λ"), ("Sigma", "Σ"), ("Gamma", "Γ"), ("emptyset", "∅"), ("varnothing", "∅"), ("sqcup", "⊔"),
    ("Box", "□"), ("square", "□"), ("langle", "<"), ("rangle", ">"), ("prime", "'"), ("times", "×"), ("ast", "*"),
    ("dots", "..."), ("ldots", "..."), ("cdots", "..."), ("{", "{"), ("}", "}"), ("#", "#"), ("$", "$"),
    ("&", "&"), ("%", "%"), ("_", "_"), (",", " "), (";", " "), (":", " "), (" ", " "), ("quad", " "),
    ("qquad", " "), ("!", ""), ("[", ""), ("]", ""), ("(", ""), (")", ""), ("\\", ""), ("item", ""), ("left", ""),
    ("right", ""), ("text", ""), ("texttt", ""), ("textbf", ""), ("textit", ""), ("mathtt", ""), ("mathbf", ""),
    ("mathit", ""), ("mathrm", ""), ("nonumber", ""),
];

/// What a file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Subject {
    #[default]
    Grammar,
    Fa,
    Pda,
    Tm,
}

impl Subject {
    pub(super) fn name(self) -> &'static str {
        ["grammar", "automaton", "PDA", "Turing machine"][self as usize]
    }

    pub(super) fn usual_form(self) -> &'static str {
        [
            "a rule is written `S -> a S b | ε`",
            "a finite automaton's move is written `δ(state, read) = state`, or `= {p, q}`",
            "a PDA's move is written `(state, read, pop) -> (state, push)`",
            "a Turing machine's move is written `δ(state, read) = (state, write, L)`, or with `R` or `S`",
        ][self as usize]
    }
}

/// The orders of a move's fields. A tie goes to the earlier, and the first three need no note.
#[rustfmt::skip]
pub(super) const ORDERS: Words = &[
    "state read pop -> next push", "state read -> next", "state read -> next write move",
    "state read pop -> push next",
    "state read -> write move next", "state read -> write next move", "state read -> next move write",
    // The edges of a diagram.
    "state -> next read write move", "state -> next read pop push", "state -> next read",
    // Columns, with any punctuation.
    "state read next write move", "state read write move next", "state read write next move",
    "state read next move write", "state next read write move",
    "state read pop next push", "state read pop push next", "state next read pop push", "state read next pop push",
    "state pop read next push",
    "state read next", "state next read",
    // Several moves on a line.
    "state read next (next)…", "state read next (read next)…", "state next read (read)…",
    // A push of several columns, and columns of a character with nothing between them.
    "state read pop next push…", "state+read+next",
];

/// What may part the columns of a move, unless white space does.
pub(super) const SEPARATORS: &[Words] = &[&[","], &[";"], &[",", ";", "/", "|", "->", "→"]];
pub(super) const PUNCTUATION: &str = ",;:|/()[]{}<>=-→";

pub(super) const LEFT: Words = &["l", "left", "<", "<-", "←", "-1", "e", "g", "i"];
pub(super) const RIGHT: Words = &["r", "right", ">", "->", "→", "+1", "d"];
pub(super) const STAY: Words = &["s", "n", "stay", "none", "h", "-", "*"];

/// What a Turing machine may mean the blank by. The first that it uses wins.
#[rustfmt::skip]
pub(super) const BLANKS: Words = &[
    "□", "⊔", "␣", "☐", "_", "blank", "Blank", "BLANK", "Δ", "∆", "β", "ε", "λ", "B", "#", "-", "~", "^", "$", ".",
];

/// States that are final by their names.
pub(super) const FINAL_NAMES: Words = &["qf", "qF", "q_f", "qaccept", "q_accept", "qAccept"];
/// What may follow a state in a list of them, a line each.
pub(super) const STATE_MARKS: &[(Words, Option<Key>)] = &[
    (&["s", "start", "initial"], Some(Start)),
    (&["f", "final", "accept"], Some(Finals)),
    (&["i"], None),
];

/// Whether a Turing machine that halts in `state` does not accept, by its name.
pub(super) fn rejects(state: &str) -> bool {
    let name = state.to_lowercase();
    let parts = ["rej", "rech", "fail", "error"];
    matches!(&*name, "qr" | "q_r" | "qn" | "no" | "qno") || parts.iter().any(|it| name.contains(it))
}

pub(super) const STACK_COMMANDS: Words = &["push", "pop", "nop", "noop", "skip"];

/// Words that show what a file is about, when none of its lines can be read.
pub(super) const TOPICS: &[(Subject, Words)] = &[
    (Subject::Tm, &["turing", "tape", "blank", "halt", "tm"]),
    (Subject::Pda, &["pushdown", "pda", "npda", "stack"]),
    (Subject::Fa, &["dfa", "nfa", "automaton", "states"]),
];

/// What a line can declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Key {
    Nonterminals,
    Terminals,
    Start,
    /// The heading of the rules or the moves.
    Rules,
    States,
    /// The symbols of a stack or a tape.
    Gamma,
    Bottom,
    Blank,
    Finals,
    Rejecting,
    Accept,
    /// `G = (…)` or `M = (…)`.
    Tuple,
}

use Key::*;

/// Each key's short names, and stems of its long ones in the languages that courses are often taught in.
/// The first entry that fits wins, so "start stack symbol" is not taken for the start state.
pub(super) type Keys = &'static [(Key, Words, Words)];

#[rustfmt::skip]
pub(super) const GRAMMAR_KEYS: Keys = &[
    (Start, &["s"], &["start", "initial", "inicia", "axiom", "开始", "起始"]),
    (Nonterminals, &["n", "v", "vn", "nt"], &[
        "nontermina", "notermina", "naotermina", "nãotermina", "netermina", "nichttermina", "variab", "variav",
        "variáv", "非终结",
    ]),
    (Terminals, &["t", "vt", "σ", "∑", "e"], &["termina", "alphabet", "alfabet", "sigma", "终结"]),
    (Rules, &["p", "r"], &["produ", "rules", "regras", "reglas", "regeln", "règles", "产生式"]),
];

#[rustfmt::skip]
pub(super) const MACHINE_KEYS: Keys = &[
    (Bottom, &["z", "z0", "stack"], &[
        "initialstack", "startstack", "startingstack", "stackstart", "bottom", "startchar", "startsym", "startingsym",
        "initialsym",
    ]),
    (Blank, &["b"], &["blank", "branco", "blanco"]),
    (Gamma, &["γ", "г"], &["gamma", "stack", "pilha", "pila", "栈", "tapealpha", "tapesymbol"]),
    (Accept, &["accept", "mode"], &["acceptance", "acceptby", "acceptwith"]),
    (Rejecting, &["qrej"], &["reject"]),
    (Finals, &["f", "qf", "qacc"], &[
        "final", "finais", "accept", "aceit", "acept", "ending", "endstate", "endzust", "halt", "终止", "终态",
    ]),
    (Start, &["q0", "s", "s0", "i", "init"], &["start", "initial", "inicia", "anfang", "初始", "开始"]),
    (States, &["q", "k"], &["states", "estados", "stari", "stări", "etats", "états", "zust", "状态"]),
    (Terminals, &["t", "σ", "∑", "e"], &[
        "input", "termina", "alphabet", "alfabet", "sigma", "symbols", "simbolos", "símbolos", "输入",
    ]),
    (Rules, &["δ", "d"], &["delta", "transi", "tranzi", "übergang", "moves", "rules", "转移"]),
];

/// The last word of a machine's key that has several, and neither `:` nor `=`.
pub(super) const KEY_ENDINGS: Words = &["state", "states", "alphabet", "symbol", "symbols"];

/// The fields of each kind of tuple. The first that fits wins.
#[rustfmt::skip]
pub(super) const TUPLES: &[(Subject, &[Key])] = &[
    (Subject::Grammar, &[Nonterminals, Terminals, Rules, Start]),
    (Subject::Grammar, &[Nonterminals, Terminals, Start, Rules]),
    (Subject::Fa, &[States, Terminals, Rules, Start, Finals]),
    (Subject::Pda, &[States, Terminals, Gamma, Rules, Start, Bottom, Finals]),
    (Subject::Pda, &[States, Terminals, Gamma, Rules, Start, Bottom]),
    (Subject::Pda, &[States, Terminals, Gamma, Rules, Start, Finals]),
    (Subject::Tm, &[States, Terminals, Gamma, Rules, Start, Finals, Rejecting]),
    (Subject::Tm, &[States, Terminals, Gamma, Rules, Start, Blank, Finals]),
    (Subject::Tm, &[States, Terminals, Gamma, Rules, Start, Finals]),
];
