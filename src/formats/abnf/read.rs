//! Reads ABNF.

use crate::diagnostics::{Error, Result, Source};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::formats::signs::Sign;
use crate::limits::Budget;

pub(in crate::formats) const SIGNS: &[Sign] = &[];

pub(crate) fn read(_: &Source, _: &ReadOptions, _: &Budget) -> Result<Document> {
    Err(Error::new("ABNF is not read yet"))
}
