//! Writes Lark.

use crate::diagnostics::{Error, Result};
use crate::formats::Written;
use crate::ir::Grammar;
use crate::limits::Budget;

pub(crate) fn write(_: &Grammar, _: &Budget) -> Result<Written> {
    Err(Error::new("Lark is not written yet"))
}
