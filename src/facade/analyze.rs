//! Properties, sets, conflicts and ambiguity.

use super::Session;
use super::letters::spelled_out;
use super::table::json_line;
use crate::diagnostics::{Error, Result};
use crate::formats::Format;
use crate::ir::Item;
use crate::limits::Budget;
use crate::report::sheet::Sheet;
use crate::{render, report};
use serde::{Serialize, Serializer};
use std::fmt;

/// How far [`Session::analyze`] goes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AnalyzeOptions {
    /// Look for an ambiguous word among all those of up to so many symbols, and not just for a moment.
    pub max_length: Option<usize>,
    /// Do not cut the text's long lists short.
    pub all: bool,
}

/// All that the analyses know of an item. `Display` and `Serialize` give what `autoc analyze` prints.
pub struct Report<'a> {
    session: Session,
    facts: Facts<'a>,
    all: bool,
}

type Borrowing<'a> = report::Report<'a>;

self_cell::self_cell!(
    struct Facts<'a> {
        // The item, and the same over characters if it needs that.
        owner: (&'a Item, Option<Item>),
        #[not_covariant]
        dependent: Borrowing,
    }
);

impl Session {
    /// Finds an item's properties; for a grammar also FIRST, FOLLOW, LL(1) conflicts and an ambiguous word, and
    /// for a machine its choices.
    ///
    /// ```
    /// let document = autoc::Document::parse("g.auto", "grammar G { S -> a S b | ε }")?;
    /// let report = autoc::Session::default().analyze(document.only_item()?, &Default::default())?;
    /// assert!(report.to_string().contains("LL(1): yes"));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn analyze<'a>(&self, item: &'a Item, options: &AnalyzeOptions) -> Result<Report<'a>> {
        let facts = self.work(|budget| {
            Facts::try_new((item, spelled_out(item, budget)?), |(given, spelled)| {
                report::Report::new(given, spelled.as_ref(), options.max_length, budget)
            })
        })?;
        Ok(Report {
            session: self.clone(),
            facts,
            all: options.all,
        })
    }
}

impl Report<'_> {
    /// The whole report as text, JSON, HTML or LaTeX.
    ///
    /// # Errors
    /// For another format.
    pub fn write(&self, format: Format) -> Result<String> {
        let set = match format {
            Format::Auto | Format::Text => return Ok(self.to_string()),
            Format::Json => return json_line(self),
            Format::Html => render::sheet_html,
            Format::Latex => render::sheet_latex,
            _ => {
                return Err(Error::new(
                    "an analysis is written as text, json, html or latex",
                ));
            }
        };
        self.set(set)
    }

    /// The report as a fragment of HTML, for a page that has [`HTML_THEME`](crate::HTML_THEME).
    pub fn html_fragment(&self) -> Result<String> {
        self.set(render::sheet_fragment)
    }

    fn set(&self, set: fn(&Sheet<'_>, &Budget) -> Result<String>) -> Result<String> {
        self.session.work(|budget| {
            (self.facts).with_dependent(|_, facts| set(&facts.sheet(self.all, budget)?, budget))
        })
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.facts.with_dependent(|_, facts| facts.text(self.all)))
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.facts
            .with_dependent(|_, facts| facts.serialize(serializer))
    }
}
