//! From a document to text, by the format's writer.

use super::table::{TreePainter, Writer};
use super::{Format, Written, antlr, json, regex};
use crate::diagnostics::{Diagnostic, Error, Result, listed};
use crate::document::Document;
use crate::ir::{Grammar, Item};
use crate::limits::Budget;

impl Document {
    /// The document as JSON, which [`Document::read`] reads back.
    pub fn to_json(&self) -> String {
        json::write(self)
    }
}

pub(crate) fn write(document: &Document, format: Format, budget: &Budget) -> Result<Written> {
    let mut written = match format.row().writer {
        Writer::Document(write) => write(document, budget).map(Written::from),
        Writer::Item(write) => write_one(document, |item| write(item, budget)),
        Writer::Grammar(title, write) => {
            write_one(document, |item| write(only_grammar(item, title)?, budget))
        }
    }?;
    note_what_is_left_out(document, format, &mut written);
    Ok(written)
}

/// For a file with this `stem`. Also gives the name and the text of each file that must lie beside it.
pub(crate) fn write_file(
    document: &Document,
    format: Format,
    stem: &str,
    budget: &Budget,
) -> Result<(Written, Vec<(String, String)>)> {
    let mut companions = Vec::new();
    if format != Format::Antlr {
        return Ok((write(document, format, budget)?, companions));
    }
    let mut written = write_one(document, |item| {
        let (written, lexer) = antlr::write_files(only_grammar(item, "ANTLR")?, stem, budget)?;
        companions.extend(lexer);
        Ok(written)
    })?;
    note_what_is_left_out(document, format, &mut written);
    Ok((written, companions))
}

/// Whether `format` is one of those for grammars of text, whose writers fold rules and spell out tokens.
pub(super) fn spells_tokens(format: Format) -> bool {
    use Format::{Abnf, Antlr, Ebnf, Gbnf, Lark};
    matches!(format, Antlr | Lark | Gbnf | Abnf | Ebnf)
}

fn note_what_is_left_out(document: &Document, format: Format, written: &mut Written) {
    if !format.is_readable() || matches!(format, Format::Auto | Format::Json) {
        return;
    }
    let mut lexicons = (document.items.iter()).filter_map(|item| item.common().lexicon.as_ref());
    if !spells_tokens(format) && lexicons.any(|lexicon| !lexicon.tokens.is_empty()) {
        let message =
            "left out the tokens' patterns and the skipped text, so each token is now only a name";
        let mend = "auto, json, antlr, lark, gbnf, abnf and ebnf hold them";
        written.notes.push(Diagnostic::warning(message).help(mend));
    }
    if format != Format::Bison {
        for directives in document.items.iter().filter_map(Item::directives) {
            written.notes.push(Diagnostic::note(format!(
                "left out the grammar's {}, which only .auto, JSON and Bison hold",
                directives.described()
            )));
        }
    }
}

/// How the writer gets its text, for a format that takes work to get. A list has at most `lines` lines.
pub(crate) fn working(
    document: &Document,
    format: Format,
    lines: usize,
    budget: &Budget,
) -> Result<Option<String>> {
    if !matches!(format, Format::Regex | Format::JflapRegex) {
        return Ok(None);
    }
    let workings = document
        .items()
        .iter()
        .map(|item| regex::working(item, lines, budget));
    Ok(Some(workings.collect::<Result<Vec<_>>>()?.join("\n")))
}

pub(crate) fn tree_painter(format: Format) -> Result<TreePainter> {
    format.row().tree_painter.ok_or_else(|| {
        let able = Format::all()
            .filter(|format| format.draws_trees())
            .map(Format::name);
        Error::new(format!("a parse tree is drawn as one of {}", listed(able)))
    })
}

/// Writes a format that holds one item, and no tests or passes.
fn write_one(document: &Document, write: impl FnOnce(&Item) -> Result<Written>) -> Result<Written> {
    let [item] = document.items() else {
        let error = Diagnostic::error(format!(
            "this format holds one item, and {} has {}",
            document.source.name(),
            document.items.len()
        ));
        let choose = format!(
            "choose one of {} with --item NAME",
            listed(document.items.iter().map(Item::name))
        );
        return Err(if document.items.is_empty() {
            error
        } else {
            error.help(choose)
        }
        .into());
    };
    let mut written = write(item)?;
    if !document.tests.is_empty() || !document.definitions.is_empty() {
        written.notes.push(Diagnostic::note(
            "left out the file's tests and passes, which only .auto and JSON hold",
        ));
    }
    Ok(written)
}

fn only_grammar<'a>(item: &'a Item, format: &str) -> Result<&'a Grammar> {
    let error = || {
        Diagnostic::error(format!(
            "{format} holds only grammars, and `{}` is a {}",
            item.name(),
            if item.is_finite() {
                "finite automaton"
            } else {
                item.kind().name()
            }
        ))
    };
    match item {
        Item::Grammar(grammar) => Ok(grammar),
        Item::Pda(pda) if pda.is_finite() => Err(error()
            .help("convert it first, with --passes=fa-to-cfg")
            .into()),
        Item::Pda(_) => Err(error()
            .help("convert it first, with --passes=pda-to-cfg")
            .into()),
        Item::Tm(_) => Err(error().help("try --emit=jflap or --emit=json").into()),
    }
}
