//! A class of characters as a regular expression spells it, which also names its terminal.

use super::class::{Class, ClassPart};
use std::fmt::Write;

/// `[a-z_]`
pub(crate) fn bracketed(class: &Class) -> String {
    if class.parts().is_empty() {
        return (if class.is_negated() {
            r"[\s\S]"
        } else {
            r"[^\s\S]"
        })
        .to_owned();
    }
    let mut out = String::from(if class.is_negated() { "[^" } else { "[" });
    // Doubled, `&` and `~` would be operators.
    let push = |out: &mut String, c: char| match c {
        '&' | '~' if out.ends_with(c) => out.extend(['\\', c]),
        _ => push_char(out, c, r"\[]^-"),
    };
    for part in class.parts() {
        match *part {
            ClassPart::Named(ref spelling, _) => out += spelling,
            ClassPart::Range(first, last) => {
                push(&mut out, first);
                if first != last {
                    out.push('-');
                    push(&mut out, last);
                }
            }
        }
    }
    out + "]"
}

/// Escapes what cannot be seen, and the `special` characters.
pub(crate) fn push_char(out: &mut String, c: char, special: &str) {
    let code = u32::from(c);
    let _ = match c {
        '\n' => write!(out, r"\n"),
        '\r' => write!(out, r"\r"),
        '\t' => write!(out, r"\t"),
        _ if special.contains(c) => write!(out, "\\{c}"),
        _ if c.is_ascii() && !c.is_control() || c.is_alphanumeric() => out.write_char(c),
        _ if code <= 0xff => write!(out, r"\x{code:02X}"),
        _ if code <= 0xffff => write!(out, r"\u{code:04X}"),
        _ => write!(out, r"\U{code:08X}"),
    };
}
