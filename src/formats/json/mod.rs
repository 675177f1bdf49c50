//! JSON, for scripts. What is written reads back as the same document.

mod lexicon;
mod positions;
mod read;
mod schema;
mod write;

pub(super) use read::read;
pub(super) use write::write;
