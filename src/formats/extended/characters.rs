//! Characters that a file gives by their numbers.

use super::Scanner;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::ir::ClassPart;

impl Scanner<'_> {
    /// The number that the next digits spell. One that is too great is `u32::MAX`.
    pub(crate) fn take_number(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }

    /// The character with this `code`, which is written at `span`.
    pub(crate) fn character(&self, code: u32, span: Span) -> Result<char> {
        char::from_u32(code).ok_or_else(|| {
            let fault = Diagnostic::error("no character has this number").at(span, "here");
            let mend = "give a code point: at most 10FFFF, and none from D800 to DFFF";
            self.fault(fault.help(mend))
        })
    }

    /// The characters of the range at `span`, if it has any.
    pub(crate) fn range(&self, first: u32, last: u32, span: Span) -> Result<Option<ClassPart>> {
        if last < first {
            let fault = Diagnostic::error("this range runs backwards").at(span, "here");
            return Err(self.fault(fault.help("put the lesser end first")));
        }
        Ok(ClassPart::code_points(first, last))
    }
}

/// The number that the first `count` bytes of `text` spell in hexadecimal.
pub(crate) fn hexadecimal(text: &str, count: usize) -> Option<u32> {
    let digits = text.get(..count)?;
    let are_digits = digits.bytes().all(|it| it.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|_| are_digits)
}

/// How many hexadecimal digits follow `\x`, `\u` or `\U`.
pub(crate) fn digits_after(letter: char) -> Option<usize> {
    match letter {
        'x' => Some(2),
        'u' => Some(4),
        'U' => Some(8),
        _ => None,
    }
}
