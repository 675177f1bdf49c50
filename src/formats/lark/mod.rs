//! Lark's grammars.

mod read;
mod write;

pub(super) use read::{SIGNS, read};
pub(super) use write::write;
