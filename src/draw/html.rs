//! Pages that stand alone: no script, and nothing fetched.

use super::text::{Markup, put};
use super::{is_too_large, item_svg, items_to_draw};
use crate::Document;
use crate::ir::Item;
use crate::report::{Budget, Result};

/// The style that the playground shares with these pages.
pub(crate) const THEME: &str = include_str!("theme.css");

/// A page that shows each item.
pub(crate) fn html(document: &Document, budget: &Budget) -> Result<String> {
    let items = items_to_draw(document)?;
    let mut body = String::new();
    for item in items {
        put!(body, "<section>\n<h2>{} {}</h2>", item.kind().name(), Markup(item.name()));
        put!(body, "{}</section>", item_html(item, budget)?);
    }
    Ok(page(&items.iter().map(Item::name).collect::<Vec<_>>().join(", "), &body))
}

pub(super) fn page(title: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{THEME}{}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n{body}</main>\n</body>\n</html>\n",
        include_str!("page.css"),
        title = Markup(title),
    )
}

pub(super) fn item_html(item: &Item, budget: &Budget) -> Result<String> {
    match item_svg(item, budget) {
        Ok(svg) => Ok(format!("<div class=\"picture\">\n{svg}</div>\n")),
        Err(error) if is_too_large(&error) => {
            Ok(format!("<p class=\"note\">{}</p>\n", Markup(error.diagnostics()[0].message())))
        }
        Err(error) => Err(error),
    }
}
