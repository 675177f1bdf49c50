//! The one table of formats. Help, detection, the endings of `-o`, downloads and fuzzing all follow from it.

use super::signs::Strength::{Hint, Likeness, Mark, Opening};
use super::signs::{self, Sign};
use super::simulators::{morphett, tmio, tmsim};
use super::{
    Format, ReadOptions, Written, abnf, antlr, bison, ebnf, gbnf, jflap, json, lark, nltk, regex,
    text, transition_table,
};
use crate::diagnostics::{Result, Source};
use crate::document::Document;
use crate::ir::{Grammar, Item, Kind};
use crate::limits::{Budget, Limits};
use crate::render::{self, tree};
use crate::syntax::lower;

type Reader = fn(&Source, &ReadOptions, &Budget) -> Result<Document>;
pub(crate) type TreePainter = fn(&[tree::Node], &Limits) -> Result<String>;

pub(super) enum Writer {
    /// Any number of items.
    Document(fn(&Document, &Budget) -> Result<String>),
    /// One item, and no tests or passes.
    Item(fn(&Item, &Budget) -> Result<Written>),
    /// Likewise, for a format that holds only a grammar, with what a refusal calls that format.
    Grammar(&'static str, fn(&Grammar, &Budget) -> Result<Written>),
}

pub(super) struct Row {
    pub(super) format: Format,
    name: &'static str,
    aliases: &'static [&'static str],
    usual_ending: &'static str,
    /// The endings of an output file that ask for this format. `txt` says too little to be one.
    endings: &'static [&'static str],
    kinds: &'static [Kind],
    pub(super) signs: &'static [Sign],
    pub(super) reader: Option<Reader>,
    pub(super) writer: Writer,
    pub(super) tree_painter: Option<TreePainter>,
}

/// In the order of `Format`'s variants.
pub(super) const FORMATS: &[Row] = &[
    Row {
        format: Format::Auto,
        name: "auto",
        aliases: &[],
        usual_ending: "auto",
        endings: &["auto"],
        kinds: &Kind::ALL,
        signs: &[
            (Opening, signs::opens_as_auto),
            (Likeness, signs::is_broken_auto),
        ],
        reader: Some(|source, _, budget| lower::read_within(source, budget)),
        writer: Writer::Document(|document, _| Ok(document.to_string())),
        tree_painter: None,
    },
    Row {
        format: Format::Json,
        name: "json",
        aliases: &[],
        usual_ending: "json",
        endings: &["json"],
        kinds: &Kind::ALL,
        signs: &[(Opening, signs::opens_as_json)],
        reader: Some(|source, _, budget| json::read(source, budget)),
        writer: Writer::Document(|document, _| Ok(json::write(document))),
        tree_painter: None,
    },
    Row {
        format: Format::Nltk,
        name: "nltk",
        aliases: &["cfg"],
        usual_ending: "cfg",
        endings: &["cfg", "nltk"],
        kinds: &[Kind::Grammar],
        signs: &[(Hint, signs::has_start_and_arrow)],
        reader: Some(|source, _, budget| nltk::read(source, budget)),
        writer: Writer::Grammar("NLTK's format", |grammar, _| Ok(nltk::write(grammar))),
        tree_painter: None,
    },
    Row {
        format: Format::Text,
        name: "text",
        aliases: &["txt", "course", "bnf"],
        usual_ending: "txt",
        endings: &["course"],
        kinds: &[Kind::Grammar, Kind::Pda],
        signs: &[],
        reader: Some(text::read),
        writer: Writer::Item(text::write),
        tree_painter: None,
    },
    Row {
        format: Format::Jflap,
        name: "jflap",
        aliases: &["jff"],
        usual_ending: "jff",
        endings: &["jff", "jflap"],
        kinds: &Kind::ALL,
        signs: &[(Opening, signs::opens_as_xml)],
        reader: Some(jflap::read),
        writer: Writer::Item(jflap::write),
        tree_painter: None,
    },
    Row {
        format: Format::Bison,
        name: "bison",
        aliases: &["yacc", "y"],
        usual_ending: "y",
        endings: &["y", "yacc", "bison"],
        kinds: &[Kind::Grammar],
        signs: &[(Mark, signs::has_bison_marks)],
        reader: Some(|source, _, budget| bison::read(source, budget)),
        writer: Writer::Grammar("Bison's format", |grammar, _| bison::write(grammar)),
        tree_painter: None,
    },
    Row {
        format: Format::Svg,
        name: "svg",
        aliases: &[],
        usual_ending: "svg",
        endings: &["svg"],
        kinds: &Kind::ALL,
        signs: &[],
        reader: None,
        writer: Writer::Document(render::svg),
        tree_painter: Some(tree::svg),
    },
    Row {
        format: Format::Dot,
        name: "dot",
        aliases: &["graphviz", "gv"],
        usual_ending: "dot",
        endings: &["dot", "gv", "graphviz"],
        kinds: &Kind::ALL,
        signs: &[],
        reader: None,
        writer: Writer::Document(render::dot),
        tree_painter: Some(|nodes, _| Ok(tree::dot(nodes))),
    },
    Row {
        format: Format::Latex,
        name: "latex",
        aliases: &["tex", "tikz"],
        usual_ending: "tex",
        endings: &["tex", "latex", "tikz"],
        kinds: &Kind::ALL,
        signs: &[],
        reader: None,
        writer: Writer::Document(render::latex),
        tree_painter: Some(tree::latex),
    },
    Row {
        format: Format::Html,
        name: "html",
        aliases: &[],
        usual_ending: "html",
        endings: &["html"],
        kinds: &Kind::ALL,
        signs: &[],
        reader: None,
        writer: Writer::Document(render::html),
        tree_painter: None,
    },
    Row {
        format: Format::Regex,
        name: "regex",
        aliases: &["re"],
        usual_ending: "regex",
        endings: &["regex", "re"],
        kinds: &[Kind::Grammar, Kind::Pda],
        signs: &[(Hint, regex::is_bare_expression)],
        reader: Some(|source, _, _| regex::read(source)),
        writer: Writer::Document(regex::write),
        tree_painter: None,
    },
    Row {
        format: Format::Table,
        name: "table",
        aliases: &[],
        usual_ending: "table",
        endings: &["table"],
        kinds: &[Kind::Grammar, Kind::Pda],
        signs: &[(Hint, transition_table::is_table)],
        reader: Some(transition_table::read),
        writer: Writer::Item(transition_table::write),
        tree_painter: None,
    },
    Row {
        format: Format::JflapRegex,
        name: "jflap-re",
        aliases: &[],
        usual_ending: "jff",
        endings: &[],
        kinds: &[Kind::Grammar, Kind::Pda],
        signs: &[],
        reader: Some(jflap::read),
        writer: Writer::Item(jflap::write_expression),
        tree_painter: None,
    },
    Row {
        format: Format::Antlr,
        name: "antlr",
        aliases: &["g4", "antlr4"],
        usual_ending: "g4",
        endings: &["g4"],
        kinds: &[Kind::Grammar],
        signs: antlr::SIGNS,
        reader: Some(antlr::read),
        writer: Writer::Grammar("ANTLR", antlr::write),
        tree_painter: None,
    },
    Row {
        format: Format::Lark,
        name: "lark",
        aliases: &[],
        usual_ending: "lark",
        endings: &["lark"],
        kinds: &[Kind::Grammar],
        signs: lark::SIGNS,
        reader: Some(lark::read),
        writer: Writer::Grammar("Lark", lark::write),
        tree_painter: None,
    },
    Row {
        format: Format::Gbnf,
        name: "gbnf",
        aliases: &[],
        usual_ending: "gbnf",
        endings: &["gbnf"],
        kinds: &[Kind::Grammar],
        signs: gbnf::SIGNS,
        reader: Some(gbnf::read),
        writer: Writer::Grammar("GBNF", gbnf::write),
        tree_painter: None,
    },
    Row {
        format: Format::Abnf,
        name: "abnf",
        aliases: &[],
        usual_ending: "abnf",
        endings: &["abnf"],
        kinds: &[Kind::Grammar],
        signs: abnf::SIGNS,
        reader: Some(abnf::read),
        writer: Writer::Grammar("ABNF", abnf::write),
        tree_painter: None,
    },
    Row {
        format: Format::Ebnf,
        name: "ebnf",
        aliases: &["w3c"],
        usual_ending: "ebnf",
        endings: &["ebnf"],
        kinds: &[Kind::Grammar],
        signs: ebnf::SIGNS,
        reader: Some(ebnf::read),
        writer: Writer::Grammar("EBNF", ebnf::write),
        tree_painter: None,
    },
    Row {
        format: Format::Tmio,
        name: "tmio",
        aliases: &[],
        usual_ending: "yaml",
        endings: &["yaml", "yml", "tmio"],
        kinds: &[Kind::Tm],
        signs: &[(Mark, tmio::has_table)],
        reader: Some(|source, _, budget| tmio::read(source, budget)),
        writer: Writer::Item(tmio::write),
        tree_painter: None,
    },
    Row {
        format: Format::Morphett,
        name: "morphett",
        aliases: &[],
        usual_ending: "txt",
        endings: &["morphett"],
        kinds: &[Kind::Tm],
        signs: &[(Mark, morphett::has_moves)],
        reader: Some(morphett::read),
        writer: Writer::Item(morphett::write),
        tree_painter: None,
    },
    Row {
        format: Format::Tmsim,
        name: "tmsim",
        aliases: &[],
        usual_ending: "txt",
        endings: &["tmsim"],
        kinds: &[Kind::Tm],
        signs: &[(Mark, tmsim::has_move)],
        reader: Some(tmsim::read),
        writer: Writer::Item(tmsim::write),
        tree_painter: None,
    },
];

const _: () = {
    let mut place = 0;
    while place < FORMATS.len() {
        assert!(FORMATS[place].format as usize == place);
        place += 1;
    }
};

impl Format {
    pub(super) fn row(self) -> &'static Row {
        &FORMATS[self as usize]
    }

    /// Every format. Each can be written.
    pub fn all() -> impl Iterator<Item = Format> {
        FORMATS.iter().map(|row| row.format)
    }

    /// The format with this name or alias, in upper or lower case.
    pub fn named(name: &str) -> Option<Format> {
        Self::all()
            .find(|format| is_among(name, &[format.name()]) || is_among(name, format.aliases()))
    }

    /// The format that an output file's ending, without its dot, asks for.
    pub fn for_ending(ending: &str) -> Option<Format> {
        Self::all().find(|format| is_among(ending, format.row().endings))
    }

    /// What `--from` and `--emit` call it.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Its other names.
    pub fn aliases(self) -> &'static [&'static str] {
        self.row().aliases
    }

    /// The ending to give a new file, without its dot.
    pub fn ending(self) -> &'static str {
        self.row().usual_ending
    }

    /// Whether autoc reads it.
    pub fn is_readable(self) -> bool {
        self.row().reader.is_some()
    }

    /// Whether an item of this kind can be written in it. A regular expression or a table holds only some.
    pub fn holds(self, kind: Kind) -> bool {
        self.row().kinds.contains(&kind)
    }

    /// Whether a parse tree can be drawn in it.
    pub fn draws_trees(self) -> bool {
        self.row().tree_painter.is_some()
    }
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|other| other.eq_ignore_ascii_case(word))
}
