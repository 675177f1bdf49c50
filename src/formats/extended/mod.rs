//! What the formats of grammars of text share: rules with choice and repetition, over tokens.

mod characters;
mod descent;
mod draft;
mod rules;
mod scanner;
pub(super) mod write;

pub(super) use characters::{digits_after, hexadecimal};
pub(super) use descent::Descent;
pub(super) use draft::Draft;
pub(super) use rules::{Rules, substituted};
pub(super) use scanner::Scanner;
