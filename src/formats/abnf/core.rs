//! The core rules of RFC 5234, appendix B.1.

use crate::ir::{Class, ClassPart, Expr, Repetition};

/// The core rule called `name`, in either case. It names no other, which a file may define anew.
pub(super) fn rule(name: &str) -> Option<Expr> {
    let class = |ranges: &[(char, char)]| {
        let parts = ranges
            .iter()
            .map(|&(low, high)| ClassPart::Range(low, high));
        Expr::Class(Class::new(parts.collect(), false))
    };
    let text = |text| Expr::text(text, false);
    Some(match name.to_ascii_uppercase().as_str() {
        "ALPHA" => class(&[('A', 'Z'), ('a', 'z')]),
        "BIT" => class(&[('0', '1')]),
        "CHAR" => class(&[('\x01', '\x7f')]),
        "CR" => text("\r"),
        "CRLF" => text("\r\n"),
        "CTL" => class(&[('\0', '\x1f'), ('\x7f', '\x7f')]),
        "DIGIT" => class(&[('0', '9')]),
        "DQUOTE" => text("\""),
        "HEXDIG" => class(&[('0', '9'), ('A', 'F'), ('a', 'f')]),
        "HTAB" => text("\t"),
        "LF" => text("\n"),
        "LWSP" => Expr::choice([blank(), Expr::sequence([text("\r\n"), blank()])])
            .repeated(Repetition::STAR),
        "OCTET" => class(&[('\0', '\u{ff}')]),
        "SP" => text(" "),
        "VCHAR" => class(&[('!', '~')]),
        "WSP" => blank(),
        _ => return None,
    })
}

/// A space or a tab.
pub(super) fn blank() -> Expr {
    Expr::Class(Class::of_chars([' ', '\t'], false))
}
