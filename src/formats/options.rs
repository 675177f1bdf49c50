//! The names of the formats, and what a reader can be told.

use super::files::Imports;
use crate::ir::Acceptance;
use encoding_rs::Encoding;

/// A format of files or pictures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// autoc's own language.
    #[default]
    Auto,
    /// All that `.auto` holds, as JSON.
    Json,
    /// NLTK's grammars.
    Nltk,
    /// Course notation and BNF.
    Text,
    /// JFLAP's XML.
    Jflap,
    /// Bison's and Yacc's grammars.
    Bison,
    /// A picture.
    Svg,
    /// A graph for Graphviz.
    Dot,
    /// A LaTeX document, with TikZ.
    Latex,
    /// A page that stands alone.
    Html,
    /// A regular expression.
    Regex,
    /// A finite automaton's transition table.
    Table,
    /// JFLAP's XML for a regular expression.
    JflapRegex,
    /// ANTLR 4's grammars.
    Antlr,
    /// Lark's grammars.
    Lark,
    /// llama.cpp's grammars.
    Gbnf,
    /// The grammars of RFCs: RFC 5234 and RFC 7405.
    Abnf,
    /// EBNF: that of the W3C, of ISO 14977 or of Wirth. The W3C's is written.
    Ebnf,
    /// The YAML of turingmachine.io.
    Tmio,
    /// The lines of Anthony Morphett's Turing machine simulator.
    Morphett,
    /// The lines of turingmachinesimulator.com.
    Tmsim,
}

/// How course notation divides a body into symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A character is a symbol: `S->aSb|ab`.
    Compact,
    /// A word is a symbol: `Sum -> Sum + id | id`.
    Spaced,
    /// Only names in angle brackets are nonterminals.
    Bnf,
}

/// A dialect of EBNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The W3C's, in which `[ab]` is a class of characters.
    W3c,
    /// That of ISO 14977, which has commas in a sequence, and spaces in a name.
    Iso,
    /// Wirth's, in which `[a b]` is an option of two names.
    Wirth,
}

impl Dialect {
    pub(super) const ALL: [Dialect; 3] = [Dialect::W3c, Dialect::Iso, Dialect::Wirth];

    pub(super) fn name(self) -> &'static str {
        match self {
            Dialect::W3c => "w3c",
            Dialect::Iso => "iso",
            Dialect::Wirth => "wirth",
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Dialect::W3c => "the W3C's EBNF",
            Dialect::Iso => "ISO's EBNF",
            Dialect::Wirth => "Wirth's EBNF",
        }
    }
}

/// What a file may leave open. Each field that is not given is worked out from the content.
///
/// [`ReadOptions::set`] sets any of them from text, and the encoding too.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format.
    pub from: Option<Format>,
    pub(crate) encoding: Option<&'static Encoding>,
    /// How course notation divides a body into symbols.
    pub notation: Option<Notation>,
    /// The symbol that stands for the empty word in course notation or JFLAP, or `none`.
    pub epsilon: Option<String>,
    /// How a PDA in course notation or JFLAP accepts.
    pub accept: Option<Acceptance>,
    /// Whether course notation skips sentences wherever they stand, with a note for each.
    pub(crate) skip_prose: bool,
    /// The symbol that stands for the blank in a Turing machine whose file does not declare one, or `none`.
    pub blank: Option<String>,
    /// Which EBNF the file is in.
    pub dialect: Option<Dialect>,
    /// The rule to start from, in place of the file's own.
    pub start: Option<String>,
    pub(crate) imports: Imports,
}
