//! What the formats of grammars of text share: rules with choice and repetition, over tokens.

mod draft;
mod scanner;

pub(super) use draft::Draft;
pub(super) use scanner::Scanner;
