//! Pages that stand alone: no script, and nothing fetched.

use super::items::{items_to_draw, names};
use super::limits::{excuse, is_too_large};
use super::svg::item_svg;
use super::text::{Markup, printable};
use crate::Document;
use crate::diagnostics::{Result, counted};
use crate::ir::Item;
use crate::limits::Budget;
use crate::syntax::keywords::keyword_of;
use std::fmt::{self, Write};

/// The style that the playground shares with these pages.
pub(crate) const THEME: &str = include_str!("theme.css");

/// A larger grammar is easier to read as text, which a browser can search and scroll.
const LARGEST_GRAMMAR_PICTURED: usize = 500;
const LONGEST_CODE: usize = 4000;
/// In bytes.
const LONGEST_EXCERPT: usize = 30_000;

/// A page that shows each item.
pub(crate) fn html(document: &Document, budget: &Budget) -> Result<String> {
    let items = items_to_draw(document)?;
    let mut body = String::new();
    for item in items {
        body += &section(&heading(item), &item_html(item, budget)?);
    }
    Ok(page(&names(items), &body))
}

pub(super) fn heading(item: &Item) -> String {
    format!("{} {}", keyword_of(item), item.name())
}

pub(crate) fn section(title: &str, body: &str) -> String {
    format!("<section>\n<h2>{}</h2>\n{body}</section>\n", Markup(title))
}

pub(super) fn page(title: &str, body: &str) -> String {
    page_with_style(title, "", body)
}

pub(crate) fn page_with_style(title: &str, style: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{THEME}{}{style}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n{body}</main>\n</body>\n</html>\n",
        include_str!("page.css"),
        title = Markup(title),
    )
}

/// The item's picture with its text folded away below, or only the start of its text if it is too
/// large to draw.
pub(crate) fn item_html(item: &Item, budget: &Budget) -> Result<String> {
    let text = format!("<pre>{}</pre>\n", Markup(&excerpt(item)));
    let is_text_only = match item {
        Item::Grammar(_) => item.len() + item.size() > LARGEST_GRAMMAR_PICTURED,
        // The layout has bounds of its own.
        Item::Pda(_) | Item::Tm(_) => false,
    };
    if is_text_only {
        return Ok(text);
    }
    match item_svg(item, budget) {
        Ok(svg) => Ok(format!(
            "<div class=\"picture\">\n{svg}</div>\n<details><summary>As .auto text</summary>{text}</details>\n"
        )),
        Err(error) if is_too_large(&error) => Ok(note(&excuse(&error)) + &text),
        Err(error) => Err(error),
    }
}

/// A message, with its `quoted` parts set as code.
pub(crate) fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return Markup(text).to_string();
    }
    let part = |(place, part)| {
        if place % 2 == 1 {
            code(part)
        } else {
            Markup(part).to_string()
        }
    };
    text.split('`').enumerate().map(part).collect()
}

pub(super) fn code(text: &str) -> String {
    format!("<code>{}</code>", Markup(&printable(text, LONGEST_CODE)))
}

pub(crate) fn note(text: &str) -> String {
    format!("<p class=\"note\">{}</p>\n", prose(text))
}

/// The item as it is printed, cut short if it is long.
fn excerpt(item: &Item) -> String {
    let mut kept = Excerpt(String::new());
    if write!(kept, "{item}").is_err() {
        kept.0 += &format!(
            "…\n// Cut short: there are {} in all.",
            counted(item.len(), item.kind().row_noun())
        );
    }
    kept.0
}

/// Stops the printer when it is full.
struct Excerpt(String);

impl fmt::Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            if self.0.len() >= LONGEST_EXCERPT {
                return Err(fmt::Error);
            }
            self.0.push(c);
        }
        Ok(())
    }
}
