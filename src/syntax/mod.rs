//! `.auto` text: pest's parse, turned into a syntax tree, and the printer that is its inverse.

pub(crate) mod ast;
mod blocks;
mod definitions;
pub(crate) mod format;
pub(crate) mod keywords;
pub(crate) mod lexemes;
pub(crate) mod lower;
mod parse;
pub(crate) mod pattern;
mod print;
mod reader;
mod recovery;
pub(crate) mod regex;
pub(crate) mod spell;
mod tokens;

pub(crate) use parse::{parse, parse_expression, parse_pattern, parse_pipeline};
pub(crate) use reader::{AutoParser, Rule};
use reader::{Pair, Reader};
