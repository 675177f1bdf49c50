//! The flags that say how to read and write a file.

use crate::ir::Acceptance;
use clap::builder::{NonEmptyStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Auto,
    Json,
    #[value(alias = "cfg")]
    Nltk,
    #[value(aliases = ["txt", "course", "bnf"])]
    Text,
    #[value(alias = "jff")]
    Jflap,
    #[value(aliases = ["yacc", "y"])]
    Bison,
}

/// A format that can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Emit {
    #[default]
    Auto,
    Json,
    #[value(alias = "cfg")]
    Nltk,
    #[value(alias = "course")]
    Text,
    #[value(alias = "jff")]
    Jflap,
    #[value(aliases = ["yacc", "y"])]
    Bison,
    Svg,
    #[value(aliases = ["graphviz", "gv"])]
    Dot,
    #[value(aliases = ["tex", "tikz"])]
    Latex,
    Html,
}

/// How course notation divides a body into symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Notation {
    /// A character is a symbol: S->aSb|ab
    Compact,
    /// A word is a symbol: Sum -> Sum + id | id
    Spaced,
    /// Only names in angle brackets are nonterminals
    Bnf,
}

/// What a file may leave open. Each field that is not given is worked out from the content.
#[derive(Clone, Debug, Default, Args)]
pub(crate) struct ReadOptions {
    /// The input's format [default: detected from the content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub(crate) from: Option<Format>,

    /// The input's encoding, such as utf-8, utf-16le, gbk or windows-1252 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    pub(crate) encoding: Option<&'static Encoding>,

    /// How course notation divides a body into symbols [default: detected]
    #[arg(long, value_name = "STYLE")]
    pub(crate) notation: Option<Notation>,

    /// The symbol that stands for the empty word in course notation or JFLAP, or `none`
    #[arg(long, value_name = "SYMBOL", value_parser = NonEmptyStringValueParser::new())]
    #[arg(allow_hyphen_values = true)]
    pub(crate) epsilon: Option<String>,

    /// How a PDA in course notation or JFLAP accepts [default: final-state if it has one]
    #[arg(long, value_name = "MODE", value_parser = acceptance_parser())]
    pub(crate) accept: Option<Acceptance>,

    /// The symbol that stands for the blank in a JFLAP Turing machine, or `none`
    #[arg(long, value_name = "SYMBOL", value_parser = NonEmptyStringValueParser::new())]
    pub(crate) blank: Option<String>,
}

fn encoding_named(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.to_lowercase();
    let label = match label.as_str() {
        "latin-1" => "latin1",
        "cp936" => "gbk",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("try utf-8, utf-16le, utf-16be, gbk, big5, shift_jis, euc-kr or windows-1252")
}

fn acceptance_parser() -> impl TypedValueParser<Value = Acceptance> {
    PossibleValuesParser::new(Acceptance::ALL.map(Acceptance::name))
        .try_map(|name| Acceptance::named(&name).ok_or("not a mode of acceptance"))
}
