//! Writing and drawing.

use super::observer::tell;
use super::{Observer, Session};
use crate::diagnostics::{Error, Result, shortened};
use crate::document::Document;
use crate::formats::{self, Format};
use crate::ir::Item;
use crate::recognize::cases;
use crate::render;
use crate::syntax::spell;
use std::fmt;

/// The CSS that fragments of HTML, such as [`Session::item_html`], are written for.
pub const HTML_THEME: &str = render::THEME;

/// A document in some format. `Display` gives the text.
#[derive(Debug)]
pub struct Written<'a> {
    text: Text<'a>,
    companions: Vec<(String, String)>,
}

#[derive(Debug)]
enum Text<'a> {
    /// Printing `.auto` cannot fail half way, so it need not be held in memory first.
    Printed(&'a Document),
    Held(String),
}

impl Session {
    /// Writes or draws `document`. `observer` hears what had to be changed or left out.
    ///
    /// ```
    /// use autoc::{Document, Format, Session};
    ///
    /// let document = Document::parse("g.auto", "grammar G { S -> a S | b }")?;
    /// let written = Session::default().write(&document, Format::Nltk, &mut ())?;
    /// assert!(written.to_string().contains("S -> "));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format cannot hold the document's items, or they are too large to draw.
    pub fn write<'a>(
        &self,
        document: &'a Document,
        format: Format,
        observer: &mut dyn Observer,
    ) -> Result<Written<'a>> {
        self.write_for(None, document, format, observer)
    }

    /// Like [`Session::write`], for a file whose name is `stem` and an ending. An ANTLR grammar takes that name, as
    /// ANTLR demands, and its lexer's modes go into one of [`Written::companions`].
    ///
    /// # Errors
    /// As for [`Session::write`].
    pub fn write_file<'a>(
        &self,
        document: &'a Document,
        format: Format,
        stem: &str,
        observer: &mut dyn Observer,
    ) -> Result<Written<'a>> {
        self.write_for(Some(stem), document, format, observer)
    }

    fn write_for<'a>(
        &self,
        stem: Option<&str>,
        document: &'a Document,
        format: Format,
        observer: &mut dyn Observer,
    ) -> Result<Written<'a>> {
        self.work(|budget| {
            tell(observer, cases::dropped(document));
            let (written, companions) = match stem {
                _ if format == Format::Auto => {
                    let (text, companions) = (Text::Printed(document), Vec::new());
                    return Ok(Written { text, companions });
                }
                Some(stem) => formats::write_file(document, format, stem, budget)?,
                None => (formats::write(document, format, budget)?, Vec::new()),
            };
            tell(observer, written.notes);
            let text = Text::Held(written.text);
            Ok(Written { text, companions })
        })
    }

    /// How [`Session::write`] gets its text, for a format that takes work: the states that are eliminated for a
    /// regular expression. No list in it has more than `lines` lines.
    ///
    /// # Errors
    /// As for [`Session::write`].
    pub fn explain_writing(
        &self,
        document: &Document,
        format: Format,
        lines: usize,
    ) -> Result<Option<String>> {
        self.work(|budget| formats::working(document, format, lines, budget))
    }

    /// A fragment of HTML: the item's picture, or the start of its text if it is too large to draw.
    pub fn item_html(&self, item: &Item) -> Result<String> {
        self.work(|budget| render::item_html(item, budget))
    }

    /// Draws a parse tree from its nodes, as the JSON of an [`Outcome`](crate::Outcome) lists them. Each is a name,
    /// whether that is a nonterminal's, the place of the parent, and any text that the node stands for.
    ///
    /// ```
    /// use autoc::{Format, Session};
    ///
    /// let nodes = [("Sum", true, None, None), ("NUM", false, Some(0), Some("12"))];
    /// let picture = Session::default().draw_tree(nodes, Format::Svg)?;
    /// assert!(picture.contains(">Sum</text>") && picture.contains("12"));
    /// assert!(Session::default().draw_tree([("Sum", true, Some(0), None)], Format::Svg).is_err());
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format does not [draw trees](Format::draws_trees), a parent does not come before its children, or the
    /// tree is too large.
    pub fn draw_tree<'a>(
        &self,
        nodes: impl IntoIterator<Item = (&'a str, bool, Option<usize>, Option<&'a str>)>,
        format: Format,
    ) -> Result<String> {
        let paint = formats::tree_painter(format)?;
        let mut drawn = Vec::new();
        for (name, is_nonterminal, parent, text) in nodes {
            if parent.is_some_and(|parent| parent >= drawn.len()) {
                return Err(Error::new("a node of the tree comes before its parent"));
            }
            // Quotes tell a terminal called ε from the empty word.
            let mut label = match name {
                spell::EPSILON => spell::quoted(name),
                _ => render::short_name(name),
            };
            if let Some(text) = text.filter(|&text| !text.is_empty() && text != name) {
                label = format!("{label} {}", spell::quoted(&shortened(text)));
            }
            drawn.push(render::tree::Node {
                label,
                is_nonterminal,
                parent,
            });
        }
        if drawn.is_empty() {
            return Err(Error::new("the tree has no nodes"));
        }
        paint(&drawn, self.limits())
    }
}

impl Written<'_> {
    /// The name and the text of each file that must lie beside this one. Only [`Session::write_file`] gives any.
    pub fn companions(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.companions.iter()).map(|(name, text)| (name.as_str(), text.as_str()))
    }
}

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.text {
            Text::Printed(document) => document.fmt(f),
            Text::Held(text) => f.write_str(text),
        }
    }
}
