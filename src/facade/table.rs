//! Parse tables, their conflicts, and their parsers' steps.

use super::frames::{Frame, parser_frame};
use super::letters::spelled_out;
use super::observer::tell;
use super::{Observer, Session};
use crate::analysis::Property;
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::document::Document;
use crate::formats::Format;
use crate::ir::{Grammar, Item};
use crate::lexer::Lexer;
use crate::limits::Budget;
use crate::pipeline::Registry;
use crate::recognize::{Input, Splitter, Verdict};
use crate::render;
use crate::report::sheet::Sheet;
use crate::report::table::{TableFacts, TableMethod};
use serde::{Serialize, Serializer};
use std::borrow::Cow;
use std::fmt;

/// Which table [`Session::table`] builds, and how much of it is shown.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// LALR, unless it is set.
    pub method: TableMethod,
    /// A word for the table's parser. CYK needs one.
    pub word: Option<Input>,
    /// Show even a large table, and work longer on the examples of its conflicts.
    pub all: bool,
}

/// A parse table with its conflicts. `Display` and `Serialize` give what `autoc table` prints.
pub struct ParseTable<'a> {
    session: Session,
    built: Built<'a>,
}

struct Parts<'a> {
    facts: TableFacts<'a>,
    sheet: Sheet<'a>,
}

self_cell::self_cell!(
    struct Built<'a> {
        // The document, and its grammar over characters if it needs that.
        owner: (&'a Document, Option<Item>),
        #[not_covariant]
        dependent: Parts,
    }
);

impl Session {
    /// Builds a table for the only item of `document`, finds an example for each conflict, and parses
    /// any word. For CYK a grammar is first brought into Chomsky normal form, if it is not in it.
    ///
    /// ```
    /// use autoc::{Document, Session, TableOptions, Verdict};
    ///
    /// let document = Document::parse("g.auto", "grammar G { left: +; E -> E + E | n }")?;
    /// let mut options = TableOptions::default();
    /// options.word = Some("n + n + n".into());
    /// let table = Session::default().table(&document, &options, &mut ())?;
    /// assert_eq!(table.conflicting_cells(), 0);
    /// assert_eq!(table.verdict(), Some(Verdict::Accept));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the item is no grammar, or CYK has no word. Conflicts are no error.
    pub fn table<'a>(
        &self,
        document: &'a Document,
        options: &TableOptions,
        observer: &mut dyn Observer,
    ) -> Result<ParseTable<'a>> {
        let given = document.only_item()?;
        let spelled = self.work(|budget| spelled_out(given, budget))?;
        if spelled.is_some() {
            let note =
                "no lexer keeps the terminals apart, so the table is over classes of characters";
            observer.diagnostic(Diagnostic::note(note));
        }
        let built = Built::try_new((document, spelled), |(document, spelled)| {
            let item = spelled.as_ref().map_or_else(|| document.only_item(), Ok)?;
            self.table_parts(document, item, options, observer)
        })?;
        Ok(ParseTable {
            session: self.clone(),
            built,
        })
    }

    fn table_parts<'a>(
        &self,
        document: &'a Document,
        item: &'a Item,
        options: &TableOptions,
        observer: &mut dyn Observer,
    ) -> Result<Parts<'a>> {
        let grammar = as_grammar(item)?;
        let normal_form = || match Property::Cnf.holds(item) {
            true => Ok(Cow::Borrowed(grammar)),
            false => match Registry::standard().run("cnf", item, self.limits())? {
                Item::Grammar(normal) => Ok(Cow::Owned(normal)),
                Item::Pda(_) | Item::Tm(_) => unreachable!("`cnf` gives a grammar"),
            },
        };
        let facts = self.work(|budget| {
            let text = options.word.as_ref().filter(|_| item.lexicon().is_some());
            let text = text.map(Input::whole_text);
            let word = match (&text, &options.word) {
                (Some(text), _) => {
                    Some(Lexer::of(item, budget)?.names_in(text, item.symbols(), budget)?)
                }
                (None, Some(word)) => Some(split(grammar, word, observer, budget)?),
                (None, None) => None,
            };
            let subject = (document, grammar);
            TableFacts::new(
                subject,
                options.method,
                word.as_deref(),
                options.all,
                normal_form,
                budget,
            )
        })?;
        Ok(Parts {
            // The search for examples may have used up the first clock.
            sheet: self.work(|budget| facts.sheet(budget))?,
            facts,
        })
    }
}

fn split<'w>(
    grammar: &Grammar,
    word: &'w Input,
    observer: &mut dyn Observer,
    budget: &Budget,
) -> Result<Vec<&'w str>> {
    let terminals = grammar.terminals();
    let splitter = Splitter::new(terminals.iter().map(|sym| grammar.symbols().name(sym)));
    let split = splitter.split(word, budget)?;
    tell(observer, split.doubt());
    Ok(split.symbols)
}

pub(super) fn json_line(report: &impl Serialize) -> Result<String> {
    let line = serde_json::to_string(report).map_err(|error| Error::new(error.to_string()))?;
    Ok(line + "\n")
}

fn as_grammar(item: &Item) -> Result<&Grammar> {
    let message = format!(
        "`{}` is a machine, and only a grammar has a parse table",
        item.name()
    );
    let fault = Diagnostic::error(message);
    let pass = match item {
        Item::Grammar(grammar) => return Ok(grammar),
        Item::Pda(pda) if pda.is_finite() => "fa-to-cfg",
        Item::Pda(_) => "pda-to-cfg",
        Item::Tm(_) => return Err(fault.into()),
    };
    Err(fault
        .help(format!("convert it first, with --passes={pass}"))
        .into())
}

impl ParseTable<'_> {
    fn with<T>(&self, look: impl FnOnce(&Parts<'_>) -> T) -> T {
        self.built.with_dependent(|_, parts| look(parts))
    }

    /// How many cells hold several actions, after precedence.
    pub fn conflicting_cells(&self) -> usize {
        self.with(|it| it.facts.conflicting_cells())
    }

    /// Whether there are conflicts, and not just as many as the grammar's `expect` and `expect-rr` say.
    pub fn has_unexpected_conflicts(&self) -> bool {
        self.with(|it| it.facts.has_unexpected_conflicts())
    }

    /// Whether the table's parser accepts the word, if there was one.
    pub fn verdict(&self) -> Option<Verdict> {
        self.with(|it| it.facts.verdict())
    }

    /// The first steps of the table's parser on the word, for a stepper. CYK has none.
    pub fn frames(&self) -> Vec<Frame> {
        self.with(|it| {
            (0..)
                .zip(it.facts.shown_steps())
                .map(parser_frame)
                .collect()
        })
    }

    /// The report as a fragment of HTML, for a page that has [`HTML_THEME`](crate::HTML_THEME).
    pub fn html_fragment(&self) -> Result<String> {
        self.session
            .work(|budget| self.with(|it| render::sheet_fragment(&it.sheet, budget)))
    }

    /// The whole report as text, JSON, HTML or LaTeX; or an LR automaton as SVG or DOT.
    ///
    /// # Errors
    /// For another format, or an automaton that is too large to draw.
    pub fn write(&self, format: Format) -> Result<String> {
        self.session.work(|budget| match format {
            Format::Auto | Format::Text => Ok(self.to_string()),
            Format::Json => json_line(self),
            Format::Html => self.with(|it| render::sheet_html(&it.sheet, budget)),
            Format::Latex => self.with(|it| render::sheet_latex(&it.sheet, budget)),
            Format::Svg => self.with(|it| render::item_graph_svg(&it.facts.item_graph(budget)?, budget)),
            Format::Dot => self.with(|it| Ok(render::item_graph_dot(&it.facts.item_graph(budget)?))),
            _ => Err(Error::new(
                "a parse table is written as text, json, html or latex, and its automaton as svg or dot",
            )),
        })
    }
}

impl fmt::Display for ParseTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with(|it| it.sheet.fmt(f))
    }
}

impl Serialize for ParseTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with(|it| it.facts.serialize(serializer))
    }
}
