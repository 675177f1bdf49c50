//! Everything that can be odd in a reading: what it costs, and what the user is told.
//!
//! In a message `{0}` is the text at the place, and `{1}` a detail. A `Silent` oddity is only evidence.

use crate::diagnostics::Diagnostic;
use crate::diagnostics::Severity::{self, Error, Note, Warning};

pub(super) struct Entry {
    pub(super) severity: Option<Severity>,
    pub(super) cost: usize,
    pub(super) message: &'static str,
    pub(super) label: &'static str,
    pub(super) help: &'static [&'static str],
}

macro_rules! oddities {
    (@Silent) => { None };
    (@$severity:ident) => { Some($severity) };
    ($($name:ident: $severity:ident $cost:literal $message:literal $(at $label:literal)? $(, $help:expr)*;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(super) enum Odd { $($name),* }

        pub(super) const ENTRIES: &[Entry] = &[$(Entry {
            severity: oddities!(@$severity),
            cost: $cost,
            message: $message,
            label: [$($label,)? "here"][0],
            help: &[$($help),*],
        }),*];
    };
}

const QUOTE: &str = "quote it if it is a terminal";
const COMMENT: &str = "a comment starts with `//`";
const OWN_LINE: &str = "give each rule a line of its own, or quote the arrow if it is a terminal";
const AS_EBNF: &str = "for EBNF, give --from=ebnf, or use an `ebnf Name { … }` block, in which `{ x }` is written `(x)*` and `[ x ]` is `(x)?`";
const DECLARE: &str = "lines such as `Q = {…}`, `q0 = STATE` and `F = {…}` declare what each is";
const MAKE_EMPTY: &str = "--epsilon='{0}' makes it the empty word";
const NOT_A_COMMAND: &str = "write `AZ` to push `A` onto `Z`, `Z` to keep it, and `ε` to pop it";

oddities! {
    // The file.
    Control: Error 0 "the file has a control character", "remove it";
    Latex: Error 0 "this command of LaTeX is not one that autoc reads", "write the symbol itself";
    Slashes: Note 0 "read `//` as the start of a comment" at "so this is skipped", QUOTE;
    Nothing: Error 1_000_000_000 "the file has no rules or moves" at "neither this line nor any other is one",
        "a rule is written `S -> a S b | ε`", "a move is written `δ(state, read) = state`, with more fields for a stack or a tape";
    OtherLayout: Error 0 "this seems to be {1}, in a layout that autoc does not read" at "from here";

    // The shape of the lines. A line that is not understood costs 10, and a title 1 to 4.
    WeakArrow: Silent 1 "the arrow is a mark with other uses, or a body has a likelier one";
    OffArrow: Note 1 "read `{0}` as the arrow" at "first here", "quote its last mark if that is a terminal";
    ArrowGoesOn: Note 2 "read the mark that touches the arrow as a terminal" at "first here", "a space before it confirms that";
    NoArrow: Note 5 "read each line as a head and its body, as the file has no arrows" at "first here", "a rule is written `S -> a S b | ε`";
    Order: Note 2 "read each move as `{1}`" at "first here";
    Transposed: Silent 1 "the states head the columns of the table";
    Standard: Note 0 "read `---` as `1RZ`, a last step that halts" at "first here";
    Loose: Silent 1 "the line is no rule, move or declaration";
    Unworded: Silent 2 "the title is not prose, or its label is used as a symbol";
    Title: Note 0 "skipped the text above the {1}" at "from here";
    Heading: Note 4 "skipped `{0}`, which is set off like a heading", "if it is a rule, give it an arrow";
    Below: Note 3 "skipped the text below the {1}" at "from here";
    Prose: Note 0 "skipped `{0}`, which is prose";
    Telling: Warning 0 "skipped `{0}`, which is prose but may belong to the answer";
    TestWords: Note 0 "skipped the lines below the {1}, which look like words to test" at "from here";
    Bullets: Note 0 "skipped the marks before the heads of rules" at "first here";
    Listing: Note 0 "read each line below a head as an alternative" at "first here";
    Joined: Note 1 "joined a line to the rule above it" at "first here",
        "start the line with `|` if it is an alternative of its own";
    LoneStart: Note 0 "read this line as naming the start symbol";
    Keyless: Note 0 "read the lines that have no key as {1}" at "from here", DECLARE;
    Level: Warning 0 "course notation has no precedence" at "this is skipped", "write the rules in .auto: `grammar G { {1}; … }`";
    NotARule: Error 9 "this line is not a rule", "{1}", COMMENT;
    NotAMove: Error 9 "this line is not a move of the {1}", COMMENT;
    LateLabel: Error 9 "only the first rule may have such a label", "remove it", "a blank line begins another grammar";
    ManyHeads: Error 9 "the grammar is not context-free: a rule has several symbols before its arrow" at "this is not one nonterminal";
    OpenSet: Error 9 "this move's `{` is not closed on its line", "put all its results on one line, or write the move again for each";
    OpenMove: Error 9 "this move lacks a `)`";
    NamesState: Error 9 "this line names a state, but does not say what for", DECLARE, COMMENT;
    Edge: Error 10 "this looks like an edge of a machine's diagram, and not a rule", "if it is a rule, quote its punctuation";
    OpenBrace: Error 5 "this `{` is never closed" at "opened here";
    BadTuple: Error 5 "this is not the tuple of the {1}",
        "write `G = (N, T, P, S)`, `M = (Q, Σ, δ, q0, F)` or `M = (Q, Σ, Γ, δ, q0, Z0, F)` on one line";
    Twice: Error 1 "this is declared twice" at "declared again here", "give each grammar or machine a file of its own";
    OtherKey: Error 3 "this is about a stack or a tape that the moves do not have" at "declared here";

    // The order of a move's fields.
    Unlinked: Silent 1 "no move enters the state or none leaves it, or the symbol is written and never read";
    StateAsSymbol: Silent 2 "the name is both a state's and a symbol's";
    NumberedStates: Silent 2 "the states are numbers and the symbols capitals, and not the other way round";
    Direction: Silent 10 "the name is `L` or `R`, but no direction";
    StateLast: Error 5 "this result seems to have its state last, unlike the others" at "the state belongs here";

    // Punctuation in bodies. A sign of a habit costs 100, which outweighs all that the habit may bring to light.
    Sign: Silent 100 "a mark is used as if it were punctuation";
    Comment: Note 1 "read `{0}` and the words after it as a comment" at "first here", QUOTE;
    NoComment: Warning 0 "read `{0}` and the words after it as symbols" at "first here", "a comment after a rule starts with `//`";
    Ending: Note 1 "read `{0}` as the end of a rule" at "first here", QUOTE;
    NoEnding: Note 0 "read `{0}` as a terminal, as {1}" at "first here", "remove it where it only ends a rule";
    Divider: Note 1 "read `{0}` as dividing alternatives, as the file has no `|`" at "first here", QUOTE;
    NoDivider: Note 0 "read `/` as a terminal" at "first here", "in BNF only `|` divides alternatives";
    Numbers: Note 1 "dropped the rules' {1}" at "first here", "quote them if they are terminals";
    LeadingBar: Note 1 "read the `|` before a first alternative as layout, where Yacc would mean the empty word" at "first here",
        "write ε after the arrow if the empty word is meant";
    Unwritten: Note 0 "read an alternative with nothing in it as the empty word" at "beside this",
        "write ε to confirm that, or quote a `|` that is a terminal";
    Bars: Note 0 "read `{0}` as a terminal" at "first here", "write ε for an empty alternative";
    LoneQuote: Warning 0 "read a quote mark as a terminal, as it encloses no symbol" at "first here", "close it, with no `|` or outer spaces inside";
    Joiner: Note 1 "read `{0}` as only joining symbols, as it stands between all of them" at "first here", QUOTE;
    NoJoiner: Note 0 "read `{0}` as a terminal, though the others have quotes" at "first here", "remove it if it only joins symbols";
    Pattern: Note 0 "read `#` and the quoted text as two terminals" at "in Instaparse this begins a regular expression",
        "in .auto such a terminal is `token NAME = /regex/`";
    Merged: Note 0 "two rules differ only in their quotes, and were read as one" at "the second",
        "to make a quote mark a terminal, put it in the other kind: `'\"'`";
    Dots: Note 0 "read the dots as every character from {1}";
    Range: Warning 0 "read what looks like a range as terminals" at "first here", "a range is written `0 | 1 | ... | 9`";
    ArrowInside: Error 0 "an arrow inside a body", OWN_LINE;
    ArrowAsSymbol: Warning 0 "read an arrow inside a body as a terminal" at "first here", OWN_LINE;
    Ebnf: Note 1 "read the brackets and operators that have no quotes as EBNF's" at "first here", QUOTE;
    NoEbnf: Note 0 "read brackets, `*`, `+` and `?` as terminals" at "first here", AS_EBNF;
    MaybeEbnf: Error 0 "this may be a terminal, or an operator of EBNF", AS_EBNF, "to read it as a terminal, quote it or give --notation";
    Class: Error 0 "this looks like a class of characters or a count, which course notation does not have",
        "try --from=ebnf or --from=gbnf, or write `0 | 1 | ... | 9`";
    Unpaired: Error 0 "this bracket or operator of EBNF lacks its partner", QUOTE;

    // Whether a character or a word is a symbol.
    Unspaced: Silent 8 "words are symbols, though no body has a space";
    Spaced: Silent 12 "characters are symbols, though a body has a space or a keyword";
    LongHead: Silent 40 "characters are symbols, though a head is a word";
    Glued: Error 20 "`{0}` may be one symbol or several" at "elsewhere in this file a word is a symbol",
        "put spaces between its symbols, or quote it if it is one terminal",
        "or decide for the whole file with --notation=compact or --notation=spaced";
    Words: Note 1 "read each word as a symbol" at "so this is one symbol", "--notation=compact reads each character as a symbol";
    Characters: Note 1 "read each character as a symbol" at "so this is several symbols",
        "--notation=spaced reads each word as a symbol";
    WordAmongLetters: Note 1 "read each character of `{0}` as a symbol, though it looks like a word",
        "write \"{0}\", with the quotes, if it is one terminal", MAKE_EMPTY;
    TokenName: Note 1 "read `{0}` as one terminal, among symbols of one character" at "first here",
        "--notation=compact reads each character as a symbol";
    GluedHead: Error 0 "the grammar is not context-free: a rule has several symbols before its arrow" at "these are several symbols",
        "if this is the name of one nonterminal, give --notation";
    SmallHead: Warning 0 "read `{0}` as a nonterminal, as it heads a rule, though the others are capitals";
    NumberedHead: Note 0 "read `{0}` as one nonterminal, as it heads a rule" at "first here",
        "put a space before the digit where it is a terminal";
    Capitals: Note 0 "read the names in capitals that have no rules as terminals" at "such as this",
        "a line `Nonterminals: …` above the rules says which names are not";

    // The empty word.
    LoneMark: Silent 2 "a mark only ever stands alone, in a file with no empty word";
    EmptyMark: Note 1 "read `{0}` as the empty word" at "it only ever stands alone", "--epsilon=none makes it a terminal";
    NoEmptyMark: Note 0 "read `{0}` as a terminal" at "it only ever stands alone", MAKE_EMPTY;
    NeverAlone: Note 0 "read `{0}` as a terminal, as it never stands alone", MAKE_EMPTY;
    QuotedEmpty: Note 0 "read `{0}` as a terminal, as it is quoted" at "it stands alone", "remove the quotes if it is the empty word";
    EmptyBeside: Error 0 "`{0}` stands beside other symbols", "remove it, or quote it if it is a terminal";

    // The grammar or the machine that has been read.
    Undeclared: Error 0 "`{0}` is not among the declared {1}" at "used here";
    BothSorts: Error 0 "`{0}` is declared both as a nonterminal and as a terminal" at "here, and among the terminals";
    TerminalHead: Error 0 "the terminal `{0}` has a rule";
    NotOne: Error 0 "this must name exactly one {1}" at "declared here";
    NoSuchStart: Error 0 "the start symbol `{0}` {1}" at "named here";
    FirstHead: Note 0 "the start symbol is `{1}`, which heads the first rule" at "so this is never reached",
        "a line `start: NAME` above the rules names another";
    LaterStart: Note 0 "took `{0}` for the start symbol, as the first rule does not reach it" at "it reaches the first rule",
        "a line `start: NAME` above the rules names another";
    BelowComment: Note 0 "read the rules below a comment as part of the same grammar" at "these rules join those above",
        "a blank line begins another";
    OneGrammar: Note 0 "read the file as one grammar" at "these rules join those above", "if another begins here, give it a file of its own";
    Several: Note 0 "read the file as {1}" at "the second begins here",
        "choose one with --item; if they are one grammar, remove the blank lines and headings between them";
    SecondMachine: Error 0 "a second machine seems to begin here" at "like the first move of the file",
        "give each a file of its own, or remove the blank line if these moves belong to the first";
    NoStart: Error 0 "the machine has no moves and no start state";
    GuessedStart: Note 0 "the {1} starts in `{0}`" at "the first move's state", "a line `q0 = STATE` says otherwise";
    GuessedStack: Note 0 "the PDA starts in `{0}`, with {1} on the stack" at "the start state",
        "the lines `q0 = STATE` and `Z0 = SYMBOL` say otherwise";
    GuessedFinals: Note 0 "took {1}", "a line `F = {…}` lists the final states";
    NoBlank: Note 0 "took `{1}` for the blank, though no move reads it", "--blank or a line `blank = SYMBOL` names another";
    GuessedBlank: Note 0 "read `{0}` as the blank" at "first here", "--blank or a line `blank = SYMBOL` names another";
    OwnBlank: Warning 0 "--blank does not apply, as the file has the blank `{0}`";
    BadMode: Error 0 "a PDA accepts by `final-state`, `empty-stack` or `both`" at "declared here";
    Choice: Error 0 "a field of a move cannot hold a choice", "write a move for each, or declare the mark if it is a symbol";
    ReadsRange: Warning 0 "read `{0}` as one symbol, though it looks like a range" at "first here", "write a move for each symbol";
    Command: Error 0 "a move gives what replaces the popped symbol, and not a command", NOT_A_COMMAND;
    Tapes: Error 0 "this move does not read, write and move once for each of {1}";
    Star: Note 0 "read `*` as an ordinary symbol" at "first here", "in a `tm` block of .auto, it reads any symbol";
}

/// Whether `diagnostic` is that of [`Odd::Telling`].
pub(crate) fn doubts_skipping(diagnostic: &Diagnostic) -> bool {
    let ending = ENTRIES[Odd::Telling as usize].message.rsplit("{0}").next();
    ending.is_some_and(|ending| diagnostic.message().ends_with(ending))
}
