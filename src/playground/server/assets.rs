//! The page, which is built into the binary.

use crate::HTML_THEME;

/// Each file's name and text. `build.rs` makes this list.
const PAGE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

/// A file's type and text.
pub(super) fn at(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = if path == "/" {
        "index.html"
    } else {
        path.strip_prefix('/')?
    };
    let (_, text) = PAGE
        .iter()
        .chain(&[("theme.css", HTML_THEME)])
        .find(|(name, _)| *name == wanted)?;
    let content_type = match wanted.rsplit_once('.')?.1 {
        "css" => "text/css",
        "js" => "text/javascript",
        "svg" => "image/svg+xml",
        _ => "text/html",
    };
    Some((content_type, text))
}
