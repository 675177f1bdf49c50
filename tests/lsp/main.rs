//! Drives `autoc lsp` over stdio, and asks `autoc::editor` directly about the finer points of the language.

mod client;
mod features;
mod fixes;
mod language;
mod names;
mod protocol;

/// `marked` without its `‸`, and the offset of that.
fn cursor(marked: &str) -> (autoc::editor::Buffer, usize) {
    let buffer = autoc::editor::Buffer::new("text.auto", &marked.replace('‸', ""));
    (buffer, marked.find('‸').expect("the text has a cursor"))
}
